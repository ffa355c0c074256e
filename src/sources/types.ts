/** Subject, predicate and object, in the form of `rdf/terms.ts`. */
export type Statement = [subject: string, predicate: string, object: string];

/** The part of a question that comes from the registry of authorities. */
export interface PublisherQuestion {
  /** Stands for the rest, which is too long to store with every answer. A stored question has nothing else. */
  digest: string;
  predicates?: string[];
  /** For some predicates, text that a subject of interest contains. A source may give other subjects too. */
  subjects?: Map<string, string>;
}

/** What to find out about each term of a batch: the statements that have it in one position. */
export interface Question {
  position: 'subject' | 'object';
  /** The predicates wanted. With neither these nor `namespaces`, all are. */
  predicates?: string[];
  namespaces?: string[];
  /** Also wanted: the predicates with which publishers state identity. */
  publishers?: PublisherQuestion;
  /** Also wanted: every statement whose object is a literal of at most `MAX_LITERAL` characters. */
  literals?: boolean;
  /** Asks which other spellings of each term the source holds. They come as objects of `sl:spelledAs`. */
  spellings?: boolean;
  /** Also matches an object that is the IRI written as a string. */
  strings?: boolean;
  /** Asks only which predicates occur. The other end of each statement is then the empty string. */
  predicatesOnly?: boolean;
  /**
   * For a subject and one predicate whose objects are RDF lists of IRIs, as those of `owl:hasKey` are. Each list comes
   * as one statement, in the form of `joinMembers`. One that is broken or longer than `MAX_LIST` is left out.
   */
  lists?: boolean;
}

/**
 * What a source said about some terms. Answers add up: a later one about the same term adds its statements and replaces
 * the status. `unconfirmed` is never the final status unless the run was stopped.
 */
export interface Answer {
  question: Question;
  terms: string[];
  statements: Statement[];
  status: 'complete' | 'unconfirmed' | 'partial' | 'failed';
  /** Why it is partial or failed. */
  reason?: string;
  /** Set on an unconfirmed answer that is whole unless the source silently caps its answers at this many rows. */
  rows?: number;
  /** When the source gave it, in milliseconds since 1970, if that was in an earlier run. */
  at?: number;
}

export type Receive = (answer: Answer) => void;

export interface SourceInfo {
  /** The endpoint's or document's URL, or a `file:` URL. */
  url: string;
  kind: 'sparql' | 'document' | 'documents' | 'fragments' | 'file' | 'web' | 'index' | 'schemas';
  title?: string;
  /** What a reader of the result should know about it. */
  note?: string;
  identityPredicates?: string[];
  identityNamespaces?: string[];
  uriSpaces?: string[];
  objectSpaces?: string[];
}

/**
 * Gives `receive` every link and veto of an IRI, with the position that the IRI, or a string that holds it, has there.
 * If `receive` returns false, it wants no more, though it may still get a few.
 */
export type LinkReader = (
  iri: string,
  receive: (statement: Statement, position: Question['position']) => unknown,
) => void;

/** Somewhere to ask about terms. Failures are answers too: these methods reject only when the signal aborts. */
export interface Source {
  readonly info: SourceInfo;
  /** Gives `receive` at least one answer about every term. */
  ask(question: Question, terms: string[], receive: Receive, signal: AbortSignal): Promise<void>;
  /** Whether any answer awaits `confirm`. Confirming is put off because a later, longer answer often settles it. */
  hasUnconfirmed?(): boolean;
  /** Gives the final status of every unconfirmed answer, to the `receive` that got it. */
  confirm?(signal: AbortSignal): Promise<void>;
  /** Takes over an unconfirmed answer of an earlier run, as if it had just arrived. */
  adopt?(answer: Answer, receive: Receive): void;
  /** Gives the whole answers that a cache holds about the terms, and asks nothing. */
  recall?(question: Question, terms: string[], receive: Receive): Promise<void>;
  /** Offered by an index, whose links can be read without waiting. A reader remembers what it met, so serves one run. */
  linkReader?(): LinkReader;
  close?(): Promise<void>;
}
