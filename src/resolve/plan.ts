import { unique } from '../collections.js';
import { asIri, isLiteral } from '../rdf/terms.js';
import { DIFFERENT_FROM, LEADS_TO, REDIRECTS_TO, SAME_AS } from '../rdf/vocabulary.js';
import type { Question, SourceInfo, Statement } from '../sources/types.js';
import { STATED_IN } from './origins.js';

const WIKI_REDIRECT = 'http://dbpedia.org/ontology/wikiPageRedirects';

export interface PlanOptions {
  predicates?: string[];
  dereference?: boolean;
  keys?: boolean;
}

/** A statement read as being about the identity of two IRIs. */
export interface Claim {
  subject: string;
  predicate: string;
  object: string;
  /** Whether the source wrote the object as a string. */
  wasString: boolean;
}

/**
 * What a run asks each source, and which statements it follows. It does not depend on the policy, so one recording
 * serves them all.
 */
export class Plan {
  /** The predicates that the user added, which the output keeps apart from identity proper. */
  readonly looserPredicates: Set<string>;
  readonly #followed: string[];
  readonly #keepsAll: boolean;

  constructor({ predicates = [], dereference, keys = false }: PlanOptions) {
    this.#keepsAll = keys;
    this.looserPredicates = new Set(predicates.filter((predicate) => predicate !== SAME_AS));
    this.#followed = unique([SAME_AS, ...predicates, ...(dereference ? [WIKI_REDIRECT] : [])]);
  }

  /**
   * A subject has few statements, so one question covers all predicates. An object can have millions, so each
   * predicate gets a question that an index can answer.
   */
  questionsFor({ kind, identityPredicates = [], identityNamespaces: namespaces }: SourceInfo): Question[] {
    if (kind === 'schemas') return [];
    const followed = unique([...this.#followed, ...identityPredicates]);
    const extra = namespaces?.length ? { namespaces } : undefined;
    const origins = kind === 'index' ? { namespaces: [STATED_IN] } : undefined;
    return [
      {
        position: 'subject',
        predicates: [...followed, DIFFERENT_FROM, ...(kind === 'web' ? [REDIRECTS_TO, LEADS_TO] : [])],
        ...extra,
        ...origins,
      },
      ...followed.map(
        (predicate): Question => ({ position: 'object', predicates: [predicate], strings: true, ...origins }),
      ),
      ...(extra ? [{ position: 'object', ...extra } as const] : []),
    ];
  }

  /** Whether a statement of a local file can matter to a run. */
  keeps(predicate: string): boolean {
    return this.#keepsAll || this.#followed.includes(predicate) || predicate === DIFFERENT_FROM;
  }

  /** `undefined` for a statement that relates no two IRIs, such as one whose object is an ordinary string. */
  read([subject, predicate, term]: Statement): Claim | undefined {
    const object = asIri(term);
    if (object === undefined || object === subject) return undefined;
    return { subject, predicate, object, wasString: isLiteral(term) };
  }

  follows({ predicate }: Claim): boolean {
    return predicate !== DIFFERENT_FROM && predicate !== LEADS_TO;
  }
}
