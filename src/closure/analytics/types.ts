import type { IndexCounts, IndexSource, Term } from '../types.js';

/** Pairs of a value and how often it occurs, by rising value. */
export type Distribution = [value: number, frequency: number][];

/** The first items of a ranking of `total` items. */
export interface TopList<Item> {
  total: number;
  top: Item[];
}

export type TermKind = 'httpIri' | 'otherIri' | 'literal' | 'blankNode';

/** A term that stands in both positions counts in both. */
export interface KindCounts {
  terms: number;
  asSubject: number;
  asObject: number;
}

/** `statements` is the sum of `repeated`, `reflexive`, `symmetric` and `pairs`. */
export interface StatementKinds {
  distinct: number;
  /** Readings of a statement after its first, in any file. */
  repeated: number;
  /** Distinct statements that link a term to itself. */
  reflexive: number;
  /** Pairs that are stated in both directions. */
  symmetric: number;
}

/** Degrees count distinct statements. A reflexive one is both incoming and outgoing, and counts once in the total. */
export interface Degrees {
  incoming: Distribution;
  outgoing: Distribution;
  total: Distribution;
}

export interface TermDegree {
  term: Term;
  incoming: number;
  outgoing: number;
  total: number;
}

export interface LargeSet {
  id: string;
  size: number;
  sample: Term[];
}

export interface NamespaceCounts {
  namespace: string;
  terms: number;
  /** Statements with one end here, and the other here too or in no namespace. */
  internal: number;
  incoming: number;
  outgoing: number;
}

export interface NamespaceEdge {
  from: string;
  to: string;
  links: number;
}

export interface NamespaceComponent {
  namespaces: number;
  terms: number;
  /** Its namespaces with the most terms. */
  sample: string[];
}

export interface NamespaceStats {
  /** False if there were so many namespaces that the last ones met were pooled as one. */
  isExact: boolean;
  /** Distinct statements, by the namespaces of their ends. `withoutNamespace` has an end that is no HTTP(S) IRI. */
  statements: { within: number; between: number; withoutNamespace: number };
  /** How many namespaces have each number of terms, internal statements, incoming links and outgoing links. */
  distributions: Record<'terms' | 'internal' | 'incoming' | 'outgoing', Distribution>;
  largest: TopList<NamespaceCounts>;
  edges: TopList<NamespaceEdge>;
  /** Weakly connected. A namespace without links is a component of its own. */
  components: TopList<NamespaceComponent>;
}

export type SchemaKind = 'superProperty' | 'subProperty' | 'domain' | 'range' | 'alias' | 'other';

export interface SchemaAssertion {
  kind: SchemaKind;
  subject: Term;
  predicate: Term;
  object: Term;
}

export interface PowerLaw {
  exponent: number;
  standardError: number;
}

export interface SourceCounts {
  /** As read, repeats included. */
  statements: number;
  terms: number;
}

/** What is known without a scan. */
export interface BriefIndexStats extends IndexCounts {
  /** Terms that are only the same as themselves. */
  singletons: number;
  /** Of the sets with two or more members. */
  setSizes: Distribution;
  /** Absent if the sets have fewer than two different sizes. */
  setSizePowerLaw?: PowerLaw;
  schema: SchemaAssertion[];
  sources: IndexSource[];
}

export interface IndexStats extends BriefIndexStats {
  sources: (IndexSource & SourceCounts)[];
  termKinds: Record<TermKind, KindCounts>;
  statementKinds: StatementKinds;
  degrees: Degrees;
  mostLinkedTerms: TopList<TermDegree>;
  largestSets: TopList<LargeSet>;
  namespaces: NamespaceStats;
  /** In bytes. */
  diskUse: { terms: number; links: number; total: number };
}

export interface StatsProgress {
  /** Each phase goes through all terms once. */
  phase: 'terms' | 'links';
  done: number;
  total: number;
}

export interface IndexStatsOptions {
  /** Give only what the index keeps about itself, without a scan. */
  brief?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: StatsProgress) => void;
}
