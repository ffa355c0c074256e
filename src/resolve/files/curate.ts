import type { Seed } from '../../rdf/seeds/seed.js';
import { isBlank, isLiteral } from '../../rdf/terms.js';
import { DIFFERENT_FROM, SPELLED_AS } from '../../rdf/vocabulary.js';
import type { MemorySource } from '../../sources/memory.js';
import { wantsStatement } from '../../sources/question.js';
import { append, ensure } from '../../util/collections.js';
import { attachContents, type Said } from '../content/attach.js';
import { CLASS_QUESTION, CONTENT_QUESTION } from '../content/questions.js';
import { crawlAndCurate } from '../crawl/crawl.js';
import { type Link, type LinkGraph, OWN_STEP } from '../graph/link-graph.js';
import type { Finding, Plan } from '../lookup/plan.js';
import { incompletenessOf } from '../lookup/source-statuses.js';
import { type CuratedRun, interruptionsOf, notesOn, type Run, type RunEnvironment, setUpRun } from '../setup.js';
import type { SourceReport } from '../types.js';

export interface GivenFiles {
  files: MemorySource[];
  /** IRIs that a search starts from, besides those of the links. */
  unlinked?: string[];
  /** Tells the IRIs that a search need not start from. */
  skips?: (iri: string) => boolean;
}

/** A run over every link of some files, which are the first of its sources. */
export interface FilesRun extends GivenFiles, Omit<Run, 'seeds' | 'maxIris'> {
  /** The most IRIs in a search, given the number in the files. */
  maxIrisFor(seeds: number): number;
}

interface Reading {
  findings: Finding[];
  said: Said;
}

function readFiles(files: MemorySource[], plan: Plan): Reading {
  const reading: Reading = { findings: [], said: new Map() };
  for (const [source, { info, statements }] of files.entries()) {
    for (const statement of statements) {
      const [subject, predicate, object] = statement;
      const claim = plan.read(statement, info);
      if (claim) reading.findings.push(Object.assign(claim, { source }));
      if (!plan.fetchesContent || (claim && !isLiteral(object))) continue;
      if (wantsStatement(CONTENT_QUESTION, predicate, object) || wantsStatement(CLASS_QUESTION, predicate, object))
        append(reading.said, subject, statement);
    }
  }
  return reading;
}

/** Builds the graph that a search from every IRI of the links would build. */
class GraphBuilder {
  readonly #graph: LinkGraph;
  /** For each predicate and source, the pairs of nodes that it is known to link. */
  readonly #known = new Map<string, Set<number>[]>();

  constructor(graph: LinkGraph) {
    this.#graph = graph;
  }

  addLink(finding: Finding): void {
    const link = this.#toLink(finding, this.#nodeFor(finding.subject), this.#nodeFor(finding.object));
    if (link) this.#graph.addLink(link);
  }

  /** Whether the source that gives a bare identifier also links to it as an IRI. */
  hasAsIri({ subject, object, source }: Finding): boolean {
    const from = this.#graph.numberOf(subject);
    const links =
      from === undefined ? [] : this.#graph.spellingsOf(object).flatMap((to) => this.#graph.between(from, to));
    return links.some((link) => link.source === source && link.from === from);
  }

  addVeto(finding: Finding): void {
    const [from, to] = [this.find(finding.subject), this.find(finding.object)];
    const veto = from !== undefined && to !== undefined && this.#toLink(finding, from, to);
    if (veto) this.#graph.vetoes.push(veto);
  }

  /** The node of an IRI, or else of another spelling of it. */
  find(iri: string): number | undefined {
    return this.#graph.numberOf(iri) ?? this.#graph.spellingsOf(iri)[0];
  }

  #nodeFor(iri: string): number {
    const graph = this.#graph;
    const known = graph.numberOf(iri);
    if (known !== undefined) return known;
    const node = graph.addNode(iri, 0);
    graph.seeds.push(node);
    const [first] = graph.spellingsOf(iri);
    if (first !== node) graph.addLink({ from: first, to: node, predicate: SPELLED_AS, source: OWN_STEP, iteration: 1 });
    return node;
  }

  #toLink(finding: Finding, from: number, to: number): Link | undefined {
    const { predicate, source, wasString, isTagged, isLooser, basis, isPinned } = finding;
    const bySource = ensure(this.#known, predicate, (): Set<number>[] => []);
    bySource[source] ??= new Set();
    const pair = from * 2 ** 26 + to;
    if (from === to || bySource[source].has(pair)) return undefined;
    bySource[source].add(pair);
    const [probability, rejected] = [undefined, undefined];
    return {
      from,
      to,
      predicate,
      source,
      iteration: 1,
      wasString,
      isTagged,
      isLooser,
      basis,
      isPinned,
      probability,
      rejected,
    };
  }
}

/** Judges the links of files with no search, since the files are all that there is to ask. */
function curateInPlace({ plan }: RunEnvironment, run: Run, files: MemorySource[]): CuratedRun {
  const parts = setUpRun(plan, run);
  const { graph, curator, decided } = parts;
  const { findings, said } = readFiles(files, plan);
  const builder = new GraphBuilder(graph);
  for (const finding of findings) if (plan.follows(finding) && !finding.isBare) builder.addLink(finding);
  for (const finding of findings) if (finding.isBare && !builder.hasAsIri(finding)) builder.addLink(finding);
  for (const finding of decided) {
    const respell = (iri: string): string => graph.nodes[builder.find(iri) ?? -1]?.iri ?? iri;
    if (finding.isPinned && plan.follows(finding))
      builder.addLink({ ...finding, subject: respell(finding.subject), object: respell(finding.object) });
  }
  for (const finding of findings.concat(decided)) if (finding.predicate === DIFFERENT_FROM) builder.addVeto(finding);
  attachContents(graph, said);
  curator.atEnd();

  const sources = files.map(
    ({ info: { url }, problem }): SourceReport => ({
      url,
      status: problem ? 'partial' : 'ok',
      reason: problem,
      links: 0,
    }),
  );
  for (const { source } of graph.links) if (source in sources) sources[source].links++;
  const stopped = interruptionsOf(run, curator);
  return {
    ...parts,
    sources,
    incompleteBecause: [...stopped, ...incompletenessOf(sources, [])],
    notes: notesOn(parts.infos),
  };
}

/** Judges every link of the files. Where other sources or rules of the user's have a say, it searches from each IRI. */
export async function curateFiles(environment: RunEnvironment, { files, ...given }: FilesRun): Promise<CuratedRun> {
  const { plan, recorded } = environment;
  const sources = [...files, ...given.sources];
  const run = { ...given, sources, seeds: [], maxIris: 0 };
  const readsStore = run.keepsGraphs || run.policy.prunes || run.policy.atEnd.some(({ isUsers }) => isUsers);
  if (given.sources.length === 0 && !readsStore && !recorded.keys) return curateInPlace(environment, run, files);
  const taken = new Set<string>();
  const read = files.map(() => 0);
  // The files of a chunk grow when the search leads to another chunk's IRIs.
  const moreSeeds = (): Seed[] => {
    const ends = files.flatMap(({ info, statements }, file) => {
      const claims = statements.slice(read[file]).flatMap((statement) => plan.read(statement, info) ?? []);
      read[file] = statements.length;
      return claims.flatMap((claim) => (plan.follows(claim) ? [claim.subject, claim.object] : []));
    });
    return ends
      .concat(given.unlinked ?? [])
      .filter((iri) => taken.size < taken.add(iri).size && !isBlank(iri) && !given.skips?.(iri))
      .map((iri) => ({ iri, given: iri }));
  };
  const seeds = moreSeeds();
  const maxIris = given.maxIrisFor(seeds.length);
  return crawlAndCurate(environment, { ...run, seeds, moreSeeds, judgesAll: true, maxIris });
}
