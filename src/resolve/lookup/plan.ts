import type { Quad } from '@rdfjs/types';
import { PublisherPredicates } from '../../rdf/authorities/predicates.js';
import { builtInRegistry, Registry } from '../../rdf/authorities/registry.js';
import { spellingsOfPredicate, VOCABULARIES } from '../../rdf/prefixes.js';
import { asIri, isLiteral, literal, textOf, writeTerm } from '../../rdf/terms.js';
import {
  DIFFERENT_FROM,
  LEADS_TO,
  owl,
  REDIRECTS_TO,
  rdfs,
  SAME_AS,
  skos,
  WIKI_REDIRECT,
} from '../../rdf/vocabulary.js';
import type { SourceInfo, Statement } from '../../sources/types.js';
import { ensure, unique } from '../../util/collections.js';
import { isContent } from '../content/questions.js';
import { type Lookup, lookupsFor } from './lookups.js';

/** Predicates that are often meant as identity, and common misspellings of `owl:sameAs`. None is followed unasked. */
export const LOOKALIKE_PREDICATES = [
  skos('exactMatch'),
  skos('closeMatch'),
  ...spellingsOfPredicate(`${VOCABULARIES.schema}sameAs`),
  ...['equivalentClass', 'equivalentProperty', 'SameAs', 'sameas', 'sameAS', 'same_as'].map(owl),
  rdfs('sameAs'),
  SAME_AS.replace('http:', 'https:'),
  'owl:sameAs',
];

export interface PlanOptions {
  predicates?: string[];
  dereference?: boolean;
  keys?: boolean;
  content?: boolean;
}

/** A statement read as being about the identity of two IRIs. */
export interface Claim {
  subject: string;
  predicate: string;
  object: string;
  /** Whether the source wrote the object as a string. */
  wasString: boolean;
  /** Set where that string has a language tag or a datatype. */
  isTagged?: boolean;
  /** Set where that string is a bare identifier. The object is then its canonical IRI. */
  isBare?: boolean;
  /** Set where the link is followed only because the user added its predicate. The output keeps it apart. */
  isLooser?: boolean;
  /** What the link rests on, where a source does not simply state it, or the files that an index has it from. */
  basis?: string;
}

/**
 * What a run asks each source, and which statements it follows. It does not depend on the policy, so one recording
 * serves them all.
 */
export class Plan {
  readonly registry: Registry;
  /** False for a recording of version 1, whose run knew no authorities and asked about each IRI as it was met. */
  readonly joinsSpellings: boolean;
  /** The registry that gives identifiers their names in a result, also in a run that knew no authorities. */
  readonly namingRegistry: Registry;
  /** The predicates that are followed wherever they occur. */
  readonly followed: string[];
  readonly fetchesContent: boolean;
  readonly #looser: Set<string>;
  readonly #publishers: PublisherPredicates;
  readonly #keepsAll: boolean;
  readonly #lookups = new Map<string, Lookup[]>();

  constructor(
    { predicates = [], dereference, keys = false, content = false }: PlanOptions,
    registry: Registry | false = builtInRegistry(),
  ) {
    this.registry = registry || new Registry([]);
    this.joinsSpellings = registry !== false;
    this.namingRegistry = registry || builtInRegistry();
    this.followed = unique([SAME_AS, ...predicates, ...(dereference ? [WIKI_REDIRECT] : [])]);
    this.#looser = new Set(predicates.filter((predicate) => predicate !== SAME_AS));
    this.#publishers = new PublisherPredicates(this.registry);
    this.#keepsAll = keys;
    this.fetchesContent = content;
  }

  /**
   * Gives the look-ups for a source. Sources that are described alike get the same objects, and so share the work that
   * is keyed on them.
   */
  lookupsFor(info: SourceInfo): Lookup[] {
    const { url, title: _title, note: _note, ...facts } = info;
    const context = {
      followed: this.followed,
      registry: this.registry,
      rules: this.#publishers.rules,
      listsStrings: this.joinsSpellings,
    };
    const isDistinct = facts.kind === 'documents' || this.registry.publishersAt(url).length > 0;
    return ensure(this.#lookups, JSON.stringify([facts, isDistinct && url]), () => lookupsFor(info, context));
  }

  /** Whether a statement of a local file can matter to a run. */
  keeps(quad: Quad): boolean {
    const predicate = quad.predicate.value;
    return (
      this.#keepsAll ||
      (this.fetchesContent && isContent(quad)) ||
      this.followed.includes(predicate) ||
      predicate === DIFFERENT_FROM ||
      this.#publishers.has(predicate) ||
      LOOKALIKE_PREDICATES.includes(predicate)
    );
  }

  /** Reads a statement as a claim. Gives `undefined` for one that says nothing about the identity of two IRIs. */
  read([subject, predicate, term]: Statement, source: SourceInfo): Claim | undefined {
    const own = this.#publishers.targetOf(subject, predicate, term);
    const object = own ?? (this.#counts(predicate, source) ? asIri(term) : undefined);
    if (object === undefined || object === subject) return undefined;
    const wasString = isLiteral(term);
    const isBare = wasString && asIri(term) === undefined;
    return {
      subject,
      predicate,
      object,
      wasString,
      isTagged: wasString && term !== literal(textOf(term)),
      isBare,
      isLooser: own === undefined && this.#looser.has(predicate),
      basis: isBare ? `given as the identifier ${writeTerm(term)}` : undefined,
    };
  }

  follows({ predicate }: Claim): boolean {
    return predicate !== DIFFERENT_FROM && predicate !== LEADS_TO;
  }

  /** Whether a predicate counts at this source, whoever its subject belongs to. */
  #counts(predicate: string, { identityPredicates = [], identityNamespaces = [] }: SourceInfo): boolean {
    return (
      this.followed.includes(predicate) ||
      predicate === DIFFERENT_FROM ||
      predicate === REDIRECTS_TO ||
      predicate === LEADS_TO ||
      identityPredicates.includes(predicate) ||
      (identityNamespaces.some((start) => predicate.startsWith(start)) && !this.#publishers.excludes(predicate))
    );
  }
}

export interface Finding extends Claim {
  source: number;
  /** Set on the user's decisions. */
  isPinned?: boolean;
}
