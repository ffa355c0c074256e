/**
 * Terms are strings as in `rdf/terms.ts`: an IRI as itself, a literal as `"text"`, `"text"@en` or `"text"^^datatype`.
 * A blank node is `_:SCOPE_LABEL`, where the scope comes from its file's path.
 */
export type Term = string;

/** A term's place in one snapshot of an index: a whole number below 2³². It may change with any write. */
export type Address = number;

/** The addresses of some whole buckets. */
export type AddressRange = [start: Address, end: Address];

/** One explicit statement, seen from one of its ends. A statement that was read twice is there twice. */
export interface HalfLink {
  other: Address;
  /** Its file's place in `IndexSummary.sources`. */
  source: number;
  /** Whether `other` is the subject. A reflexive statement appears once, as outgoing. */
  isIncoming: boolean;
}

export interface TermEntry {
  address: Address;
  term: Term;
  /** 16 hexadecimal digits. A set keeps its id until a change touches it. */
  setId: string;
  /** On one member of each set, the number of members; 0 on the others. */
  setSize: number;
}

export interface IndexSource {
  /** The file's `file:` URL. */
  url: string;
  /** That of its links, if it is not `owl:sameAs`. A file is listed once more for each such predicate. */
  predicate?: string;
  /** Bad lines that were set aside, and those that were repaired. */
  skipped: number;
  repaired: number;
}

/** A statement that is no link: one with `owl:sameAs` as its subject or object, or a veto. */
export type SchemaStatement = [subject: Term, predicate: Term, object: Term, source: number];

/** What an index keeps up to date about itself. */
export interface IndexSummary {
  /** `owl:sameAs` statements read, repeats and reflexive ones included. */
  statements: number;
  /** Distinct pairs: unordered, not reflexive. */
  pairs: number;
  /** The number of sets of each size. A term that is only the same as itself is a set of one. */
  setSizes: Record<string, number>;
  sources: IndexSource[];
  schema: SchemaStatement[];
}

export interface IndexCounts {
  statements: number;
  pairs: number;
  terms: number;
  /** Sets of two or more members. */
  sets: number;
  largestSet: number;
  /** The statements that writing out the whole closure would take. */
  materialisation: number;
  /** The fewest statements that give the same closure. */
  kernel: number;
}

/** One unchanging view of an index, whatever is written meanwhile. Reads are synchronous. */
export interface IndexSnapshot {
  readonly summary: IndexSummary;
  readonly counts: IndexCounts;
  /** The `Not` rows of SSSOM tables, as `owl:differentFrom`. They are stored with the schema, but `summary` omits them. */
  readonly vetoes: SchemaStatement[];
  /** Bytes on disk: of the terms with their sets, of the links, and of the whole index. */
  diskUse(): { terms: number; links: number; total: number };
  /** The id of a term's set. This is the fastest look-up, with one read. */
  setIdOf(term: Term): string | undefined;
  find(term: Term): TermEntry | undefined;
  entryAt(address: Address): TermEntry;
  /** The member of the set with this id that carries its size. */
  findSet(id: string): TermEntry | undefined;
  /** The statements of a term, sorted by `other`. */
  linksAt(address: Address): HalfLink[];
  /** The members of the set of this term, itself first. */
  membersAt(address: Address): Address[];
  /** Every term with its links, by address from `start` on. Sequential, and much faster than single reads. */
  scan(start?: Address): Iterable<TermEntry & { links: HalfLink[] }>;
  /** As `scan`, without reading the links. */
  scanTerms(start?: Address): Iterable<TermEntry>;
  /** Cuts the addresses into ranges of about this many terms. */
  ranges(terms: number): AddressRange[];
  /** The texts of the terms in a range, or of all. */
  termsIn(range?: AddressRange): Iterable<Term>;
  /** The members in a range, or in all, that carry the size of their set. */
  headsIn(range?: AddressRange): Iterable<TermEntry>;
  /** Numbers the terms from 0 to `counts.terms - 1` in order of address, for typed arrays. Costs one pass. */
  ranks(): (address: Address) => number;
  close(): Promise<void>;
}
