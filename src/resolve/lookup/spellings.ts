import { foldSafely } from '../../rdf/spelling.js';
import { isBlank, literal } from '../../rdf/terms.js';
import { ensure, unique } from '../../util/collections.js';
import type { Plan } from './plan.js';

/** What the registry makes of one IRI. */
export interface Name {
  /** The same for all spellings that a run joins. */
  key: string;
  /** The prefix of its authority, if that is known. */
  authority?: string;
  /** Why it names nothing, if it does not. */
  junk?: string;
}

export function readName(iri: string, { registry, joinsSpellings }: Plan): Name {
  const identifier = registry.identify(iri);
  if (identifier) return { key: identifier.key, authority: identifier.authority.prefix };
  return { key: joinsSpellings ? foldSafely(iri) : iri, junk: registry.junkReason(iri) };
}

/** The registry's answers about the IRIs of one run, each worked out once. */
export class Spellings {
  readonly #plan: Plan;
  readonly #names = new Map<string, Name>();
  readonly #terms = new Map<string, string[]>();

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  nameOf(iri: string): Name {
    return ensure(this.#names, iri, () => readName(iri, this.#plan));
  }

  keyOf(iri: string): string {
    return this.nameOf(iri).key;
  }

  /**
   * The terms under which a source may hold an IRI: its spellings, those again as strings, and its bare identifier.
   * Titles and IRIs of unknown authorities are the bulk of most runs, so they get few strings.
   */
  termsOf(iri: string): string[] {
    const { registry, joinsSpellings } = this.#plan;
    if (!joinsSpellings) return [iri];
    return ensure(this.#terms, iri, () => {
      const spellings = registry.spellingsOf(iri);
      const identifier = registry.identify(iri);
      if (!identifier) return isBlank(iri) ? spellings : [...spellings, literal(iri)];
      const { authority, id, key } = identifier;
      const strings = [
        ...(authority.entry.hasTitles ? unique([iri, key]) : spellings),
        ...authority.wikidataValuesOf(id),
      ];
      return [...spellings, ...strings.map((text) => literal(text))];
    });
  }
}
