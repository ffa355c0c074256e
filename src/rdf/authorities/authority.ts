import { unique } from '../../util/collections.js';
import { isIri, repairIri } from '../iri.js';
import { encodeName, safeSpellings } from '../spelling.js';
import type { AuthorityEntry, Replacement } from './entry.js';
import { fillTemplate } from './template.js';

const NOID_ALPHABET = '0123456789bcdfghjkmnpqrstvwxz';

export interface Identifier {
  authority: Authority;
  id: string;
  /** The same for all spellings of the identifier: its canonical IRI, with any check character corrected. */
  key: string;
  /** The identifier before its case was changed. */
  written: string;
}

function withCheckCharacter(text: string): string {
  const sum = [...text].reduce(
    (total, each, place) => total + (place + 1) * Math.max(0, NOID_ALPHABET.indexOf(each)),
    0,
  );
  return text + NOID_ALPHABET[sum % NOID_ALPHABET.length];
}

const PLAIN_ID = /^[\w-]{1,200}$/;

function replacer([pattern, replacement]: Replacement): (text: string) => string {
  const expression = new RegExp(pattern, 'g');
  return (text) => text.replace(expression, replacement);
}

/** The entry of one member of a family. */
export function memberOf(family: AuthorityEntry, part: string): AuthorityEntry {
  const fill = (template: string): string =>
    template.replaceAll('{part}', part).replaceAll('{prefix}', part.toLowerCase());
  const { prefix, aliases, iri, spellings, pages, wikidataValues, document, parts, partPattern: _, ...shared } = family;
  const listed = parts && Object.hasOwn(parts, part) ? parts[part] : undefined;
  return {
    ...shared,
    prefix: fill(prefix).toLowerCase(),
    aliases: aliases?.map((alias) => fill(alias).toLowerCase()),
    iri: fill(iri),
    spellings: parts && !listed ? undefined : spellings?.map(fill),
    pages: pages?.map(fill),
    wikidata: listed?.wikidata,
    wikidataValues: wikidataValues?.map(fill),
    document: document && fill(document),
  };
}

/** Reads and writes the identifiers of one authority. */
export class Authority {
  readonly prefix: string;
  /** The entry that describes it: for a member of a family, with the part filled in. */
  readonly entry: AuthorityEntry;
  /** The entry as the registry holds it. */
  readonly origin: AuthorityEntry;
  /** What its canonical IRIs start with. */
  readonly namespace: string;
  /** Those of its IRIs, the canonical one first. */
  readonly #templates: string[];
  /** The namespace of each template that is only a valid namespace followed by the identifier. */
  readonly #plainStarts = new Map<string, string>();
  readonly #pattern: RegExp;
  readonly #cleaners: ((text: string) => string)[];
  readonly #forms: Map<string, (id: string) => string>;

  constructor(entry: AuthorityEntry, origin = entry) {
    this.prefix = entry.prefix;
    this.entry = entry;
    this.origin = origin;
    this.namespace = entry.iri.slice(0, entry.iri.indexOf('{'));
    this.#templates = [entry.iri, ...(entry.spellings ?? [])];
    for (const template of this.#templates) {
      const start = /^(https?:\/\/[^/{]+\/[^{]*)\{id\}$/.exec(template)?.[1];
      if (start && isIri(`${start}a`)) this.#plainStarts.set(template, start);
    }
    this.#pattern = new RegExp(`^(?:${entry.pattern})$`, 's');
    this.#cleaners = (entry.clean ?? []).map(replacer);
    this.#forms = new Map(Object.entries(entry.forms ?? {}).map(([name, form]) => [name, replacer(form)]));
    this.#forms.set('id', (id) => id).set('ID', (id) => id.toUpperCase());
  }

  /** Reads a bare identifier, as a person or a source writes it. */
  read(text: string): Identifier | undefined {
    const { case: letterCase, checkCharacter, hasTitles } = this.entry;
    const written = this.#cleaners.reduce(
      (cleaned, clean) => clean(cleaned),
      hasTitles ? text.replaceAll(' ', '_') : text,
    );
    let id = letterCase === 'upper' ? written.toUpperCase() : letterCase === 'lower' ? written.toLowerCase() : written;
    if (checkCharacter && !this.#pattern.test(id)) id = withCheckCharacter(id);
    if (id === '' || !this.#pattern.test(id)) return undefined;
    const key = this.iriOf(checkCharacter ? withCheckCharacter(id.slice(0, -1)) : id);
    return key === undefined ? undefined : { authority: this, id, key, written: checkCharacter ? id : written };
  }

  /** The canonical IRI of an identifier, or its IRI after another template. `undefined` if it would be too long. */
  iriOf(id: string, template = this.entry.iri): string | undefined {
    const start = this.#plainStarts.get(template);
    if (start !== undefined && PLAIN_ID.test(id)) return start + id;
    return repairIri(fillTemplate(template, (name) => encodeName(this.#forms.get(name)?.(id) ?? '')));
  }

  /** The IRIs under which data commonly holds an identifier, the canonical one first. */
  spellingsOf({ id, written }: Identifier): string[] {
    const spellings = new Set<string>();
    for (const each of id === written ? [id] : [id, written]) {
      for (const template of this.#templates) {
        const iri = this.iriOf(each, template);
        if (iri !== undefined) for (const spelling of safeSpellings(iri)) spellings.add(spelling);
      }
    }
    return [...spellings];
  }

  /** The strings by which Wikidata gives an identifier. */
  wikidataValuesOf(id: string): string[] {
    const { wikidata, wikidataValues = ['{id}'] } = this.entry;
    const fill = (template: string): string => fillTemplate(template, (name) => this.#forms.get(name)?.(id));
    return wikidata === undefined ? [] : unique(wikidataValues.map(fill));
  }
}
