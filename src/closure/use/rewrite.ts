import type { Quad, Term as RdfTerm } from '@rdfjs/types';
import { DataFactory } from 'n3';
import { isPlainText } from '../../rdf/link-targets.js';
import { MAX_WARNINGS } from '../../rdf/read/read-context.js';
import { SAME_AS } from '../../rdf/vocabulary.js';
import { RdfWriter } from '../../rdf/write.js';
import { nameOfPath } from '../../util/bytes.js';
import type { Warn } from '../../util/errors.js';
import { excerpt } from '../../util/excerpt.js';
import { count } from '../../util/format.js';
import { RecentCache } from '../../util/recent-cache.js';
import type { IndexSnapshot, Term, TermEntry } from '../types.js';
import type { ChooseCanonical } from './canonical.js';
import type { CuratedSets } from './curated.js';
import type { RewriteFormat } from './formats.js';
import type { CuratedSet } from './judging.js';
import { entriesAt } from './members.js';
import { addedPredicates } from './predicates.js';
import { pullQuads } from './quads.js';

const CACHED_SETS = 200_000;
/** The canonical IRIs of sets this large are never evicted from the cache, since such sets are few and slow to read. */
const LARGE_SET = 10_000;

export interface RewriteSummary {
  statements: number;
  /** Statements in which an IRI was replaced. */
  changed: number;
  /** Occurrences of IRIs that were replaced. */
  replaced: number;
  /** Statements with a predicate of the index's links, whose two ends are left as they are. */
  links: number;
  /** Bad lines of the input, which the output lacks. */
  skipped: number;
}

interface RewriteSettings {
  choose: ChooseCanonical;
  /** Default: the raw closure. */
  curated?: CuratedSets;
  format: RewriteFormat;
  predicates: boolean;
  warn?: Warn;
  signal?: AbortSignal;
}

/** The canonical IRI of a set, or that of each member where only literals hold the set together. */
type Canonicals = string | Map<Term, string>;

/** The parts that a set falls into without its literals that hold no IRI, each sorted by term. */
function partsWithoutText(snapshot: IndexSnapshot, members: TermEntry[]): Term[][] {
  const left = new Map(members.filter(({ term }) => !isPlainText(term)).map((entry) => [entry.address, entry]));
  const parts: Term[][] = [];
  for (const first of left.values()) {
    left.delete(first.address);
    const part = [first];
    for (const { address } of part) {
      for (const { other } of snapshot.linksAt(address)) {
        const entry = left.get(other);
        if (entry && left.delete(other)) part.push(entry);
      }
    }
    parts.push(part.map(({ term }) => term).sort());
  }
  return parts;
}

/** Makes a cached function from an IRI to the canonical one of its set. */
function canonicalsOf(snapshot: IndexSnapshot, choose: ChooseCanonical, warn?: Warn): (iri: string) => string {
  const recent = new RecentCache<Canonicals>(CACHED_SETS, (known) => (typeof known === 'string' ? 1 : known.size));
  const large = new Map<string, Canonicals>();
  const warnedSets = new Set<string>();

  function warnOfParts(id: string, text: Term, parts: number): void {
    if (warnedSets.size > MAX_WARNINGS || warnedSets.has(id)) return;
    warn?.(
      warnedSets.add(id).size > MAX_WARNINGS
        ? `more sets are joined only by literals; the first ${MAX_WARNINGS} are named`
        : `the literal ${excerpt(text)} is no IRI, so its set in the index is rewritten as ${count(parts, 'set')}`,
    );
  }

  function readSet(id: string, iri: string): Canonicals {
    const entry = snapshot.find(iri);
    if (!entry) return iri;
    const members = entriesAt(snapshot, entry.address);
    const terms = members.map(({ term }) => term);
    const text = terms.find(isPlainText);
    const parts = text === undefined ? [terms] : partsWithoutText(snapshot, members);
    let canonicals: Canonicals;
    if (text === undefined || parts.length === 1) canonicals = choose(parts[0]);
    else {
      warnOfParts(id, text, parts.length);
      canonicals = new Map();
      for (const part of parts) {
        const canonical = choose(part);
        for (const term of part) canonicals.set(term, canonical);
      }
    }
    (members.length >= LARGE_SET ? large : recent).set(id, canonicals);
    return canonicals;
  }

  return (iri) => {
    const id = snapshot.setIdOf(iri);
    if (id === undefined) return iri;
    const known = recent.get(id) ?? large.get(id) ?? readSet(id, iri);
    return typeof known === 'string' ? known : (known.get(iri) ?? iri);
  };
}

/** Makes a function that judges the sets of the IRIs in some statements, and then gives their canonical IRIs. */
function curatedCanonicals(curated: CuratedSets, choose: ChooseCanonical) {
  const chosen = new WeakMap<CuratedSet, string>();
  return async (quads: Quad[]): Promise<(iri: string) => string> => {
    const terms = quads.flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
    const sets = await curated.setsOf(
      terms.filter(({ termType }) => termType === 'NamedNode').map(({ value }) => value),
    );
    for (const set of sets.values()) if (!chosen.has(set)) chosen.set(set, choose(set.members));
    return (iri) => {
      const set = sets.get(iri);
      return (set && chosen.get(set)) ?? iri;
    };
  };
}

/** Makes a function that rewrites one statement, and counts it in `summary`. */
function rewriter(
  canonicalOf: (iri: string) => string,
  predicates: boolean,
  linking: string[],
  summary: RewriteSummary,
) {
  function replace<Node extends RdfTerm>(term: Node): Node | ReturnType<typeof DataFactory.namedNode> {
    const canonical = term.termType === 'NamedNode' ? canonicalOf(term.value) : undefined;
    if (canonical === undefined || canonical === term.value) return term;
    summary.replaced++;
    return DataFactory.namedNode(canonical);
  }
  return (quad: Quad): Quad => {
    const before = summary.replaced;
    const predicate = predicates && !linking.includes(quad.predicate.value) ? replace(quad.predicate) : quad.predicate;
    // Links are left as they are: rewritten, one would say only that the canonical IRI is itself.
    const isLink = linking.includes(predicate.value);
    const [subject, object] = isLink ? [quad.subject, quad.object] : [replace(quad.subject), replace(quad.object)];
    summary.statements++;
    if (isLink) summary.links++;
    if (summary.replaced === before) return quad;
    summary.changed++;
    return DataFactory.quad(subject, predicate, object, quad.graph);
  };
}

/** Yields an RDF file as blocks of text with canonical IRIs, and returns what was changed. */
export async function* rewriteFile(
  path: string,
  snapshot: IndexSnapshot,
  { choose, curated, format, predicates, warn, signal }: RewriteSettings,
): AsyncGenerator<string, RewriteSummary> {
  const summary: RewriteSummary = { statements: 0, changed: 0, replaced: 0, links: 0, skipped: 0 };
  const writer = new RdfWriter(format, { file: nameOfPath(path) });
  const onEnd = ({ skipped }: { skipped: number }): void => {
    summary.skipped = skipped;
  };
  const linking = [SAME_AS, ...addedPredicates(snapshot)];
  const raw = canonicalsOf(snapshot, choose, warn);
  const judged = curated && curatedCanonicals(curated, choose);
  for await (const quads of pullQuads(path, { warn, signal, onEnd })) {
    const rewriteQuad = rewriter(judged ? await judged(quads) : raw, predicates, linking, summary);
    for (const quad of quads) writer.add(rewriteQuad(quad));
    yield writer.take();
  }
  const rest = writer.end();
  if (rest !== '') yield rest;
  return summary;
}
