/** How a member was reached. */
export interface Step {
  /** The member at the other end, one step nearer to the set's first seed. */
  from: string;
  predicate: string;
  /** Whether the member is the link's subject, and `from` its object. */
  isSubject: boolean;
  /** The sources that assert the link. None for a step that samelive made itself, such as a respelling. */
  sources: string[];
}

export interface IdentitySet {
  /** One member: the best supported of a preferred authority, or else the shortest http(s) IRI, or failing that the shortest. */
  canonical: string;
  seeds: string[];
  /** Sorted, seeds included, spelled as the sources spell them. */
  members: string[];
  /** The members' identifiers by the prefix of their authority, each once however it is spelled. Example: `{ gnd: ['118523813'] }`. */
  ids: Record<string, string[]>;
  /** A name for people, for each member that a source gives one. */
  labels?: Record<string, string>;
  /** For each member but the first seed, the last step of a shortest chain to it. */
  steps: Record<string, Step>;
  /** The members that only an added predicate joins to the first seed, each with that predicate. */
  related?: Record<string, string>;
  /** For each member, the chance that it names the same thing as the first seed, under a policy that weighs evidence. */
  confidence?: Record<string, number>;
}

export interface Verdict {
  rule: string;
  reason: string;
}

export interface Rejection extends Verdict {
  iri: string;
  label?: string;
}

export interface RejectedLink extends Verdict {
  subject: string;
  predicate: string;
  object: string;
  sources: string[];
  /** The chance that it is right, under a policy that weighs evidence. */
  probability?: number;
}

export interface SourceReport {
  url: string;
  status: 'ok' | 'partial' | 'unreachable';
  /** Why the status is not `ok`. */
  reason?: string;
  /** The number of links that it gave, rejected ones included. */
  links: number;
}

export interface Resolution {
  /** False if a source was cut or unreachable, or a limit stopped the search. */
  complete: boolean;
  /** Why the answer is not complete. */
  incompleteBecause: string[];
  policy: string;
  /** Every seed is in exactly one. */
  sets: IdentitySet[];
  /** The IRIs that were met on the way and are in no set. */
  rejected: Rejection[];
  /** The rejected links that lead out of a set. */
  rejectedLinks: RejectedLink[];
  sources: SourceReport[];
  /** Remarks on the run, such as how a seed was read where it was not taken literally. */
  notes: string[];
  /** What the run came close to finding, and how to find it. Left out if there is nothing to say. */
  hints?: string[];
  statistics: {
    /** The number of targets left in `same:Q0`, `same:Q1` and so on. */
    targets: number[];
    /** The number of `same:Rotten` resources. */
    rotten: number;
    links: number;
  };
}

/** How a run over the user's own files fared. */
export interface FilesOutcome {
  /** False if a source was cut or unreachable, or a limit stopped the search. */
  complete: boolean;
  incompleteBecause: string[];
  policy: string;
  sources: SourceReport[];
  notes: string[];
}

export interface Progress {
  /** IRIs that sources have been asked about. */
  iris: number;
  /** Statements received. */
  statements: number;
  sources: number;
  /** Sources with a request under way. */
  waiting: number;
  /** Sources that have failed at least once. */
  failing: number;
}
