import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IndexSnapshot } from '../closure/types.js';
import { CuratedSets } from '../closure/use/curated.js';
import type { JudgedSet, Triple } from '../closure/use/judging.js';
import { addedPredicates, weakerOf } from '../closure/use/predicates.js';
import { listedRelatives, MAX_SCANNED, type Respelled, respelledIn, usualRelatives } from '../closure/use/relatives.js';
import { isBlankNode } from '../closure/use/terms.js';
import { asIri, BLANK, isBlank, isLiteral } from '../rdf/terms.js';
import { DIFFERENT_FROM, EXACT_MATCH, SAME_AS } from '../rdf/vocabulary.js';
import { onceForEachShape } from '../resolve/curate/by-shape.js';
import { loadPolicy } from '../resolve/curate/policy.js';
import { type LinkGraph, OWN_STEP } from '../resolve/graph/link-graph.js';
import { MemorySource } from '../sources/memory.js';
import { StatementBudget } from '../sources/statement-budget.js';
import type { SourceInfo } from '../sources/types.js';
import { ensure } from '../util/collections.js';
import { InputError, UsageError } from '../util/errors.js';
import { withRunIn } from './run/context.js';
import { openEnvironment } from './run/environment.js';
import { POLICIES, type PolicyName } from './run/options.js';

export interface PolicyOptions {
  policy: PolicyName;
  authorities?: string[];
  signal?: AbortSignal;
}

function named(term: string): string {
  return isBlankNode(term) ? BLANK + encodeURIComponent(term.slice(2)) : term;
}

function hasBlank([subject, , object]: Triple): boolean {
  return isBlankNode(subject) || isBlankNode(object);
}

function withBlanksNamed([subject, predicate, object]: Triple): Triple {
  return [named(subject), predicate, named(object)];
}

function setsIn(graph: LinkGraph): JudgedSet[] {
  const roots = graph.components();
  const sets = new Map<number, JudgedSet>();
  for (const [node, { iri }] of graph.nodes.entries()) {
    if (isBlank(iri)) continue;
    // A node that a rule has cut off from every seed is alone.
    const root = roots[node] < 0 ? node : roots[node];
    ensure(sets, root, (): JudgedSet => ({ members: [], predicate: SAME_AS })).members.push(iri);
  }
  for (const { from, predicate, source, rejected } of graph.links) {
    const set = predicate === SAME_AS || rejected || source === OWN_STEP ? undefined : sets.get(roots[from]);
    if (set) set.predicate = weakerOf(set.predicate, predicate);
  }
  for (const { members } of sets.values()) members.sort();
  return [...sets.values()];
}

/** Sorts sets by the raw set that they come from. One that bare identifiers have joined goes with one of its raw sets. */
function byOrigin(sets: JudgedSet[], rawSets: Triple[][]): JudgedSet[][] {
  const origins = new Map<string | undefined, number>();
  for (const [place, links] of rawSets.entries())
    for (const [subject, predicate, object] of links)
      if (predicate !== DIFFERENT_FROM) origins.set(subject, place).set(asIri(object), place);
  const sorted = rawSets.map((): JudgedSet[] => []);
  for (const set of sets) sorted[origins.get(set.members.find((member) => origins.has(member))) ?? 0].push(set);
  return sorted;
}

export function checkPolicy(policy: PolicyName): void {
  if (!POLICIES.includes(policy)) throw new UsageError(`policy must be one of ${POLICIES.join(', ')}`);
}

/**
 * The sets of a snapshot as a policy leaves them. Its links are judged as those of a file, with no search. `respelled`
 * lists its terms that are not their own key; an export may leave out those that share it with no other term. For a
 * small index they are found here.
 */
export async function curatedSetsOf(
  snapshot: IndexSnapshot,
  options: PolicyOptions,
  respelled?: Respelled[],
): Promise<CuratedSets> {
  const { policy, authorities, signal = new AbortController().signal } = options;
  checkPolicy(policy);
  // With no source, an environment holds nothing that needs closing later.
  const environment = await openEnvironment({ authorities, hasOwnFiles: true, content: false, cacheDirectory: false });
  await environment.close();
  const { plan } = environment;
  const { registry } = plan;
  const identityPredicates = addedPredicates(snapshot);
  const info: SourceInfo = { url: 'file:///', kind: 'file', identityPredicates };

  async function judge(rawSets: Triple[][]): Promise<JudgedSet[][]> {
    if (rawSets.length === 0) return [];
    const source = new MemorySource(info, registry);
    for (const statements of rawSets)
      for (const statement of statements) if (!isLiteral(statement[0])) source.statements.push(statement);
    const run = await withRunIn(environment, [], { policy, signal }, ({ curateFiles }) =>
      curateFiles({ files: [source] }),
    );
    signal.throwIfAborted();
    if (run.incompleteBecause.length > 0)
      throw new InputError(`cannot judge the index: ${run.incompleteBecause.join('; ')}`);
    return byOrigin(setsIn(run.graph), rawSets);
  }

  const listed = respelled ?? (snapshot.counts.terms <= MAX_SCANNED ? respelledIn(snapshot, registry) : undefined);
  // Other predicates may give bare identifiers, which join raw sets as unlisted spellings do.
  const areApart = listed && identityPredicates.every((predicate) => predicate === EXACT_MATCH);
  const byShape = areApart && !(await loadPolicy(policy)).prunes ? onceForEachShape(judge, plan) : undefined;
  return new CuratedSets(snapshot, {
    async judge(rawSets) {
      await nextTurn();
      signal.throwIfAborted();
      return (byShape?.judge ?? judge)(rawSets.map((statements) => statements.map(withBlanksNamed)));
    },
    known: (statements) => (statements.some(hasBlank) ? undefined : byShape?.known(statements)),
    relatives: listed ? listedRelatives(listed) : usualRelatives(registry),
    isSymmetric: listed !== undefined,
    keyOf: (iri) => registry.keyOf(iri),
    maxLinks: new StatementBudget().limit,
  });
}
