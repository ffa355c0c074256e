import { readFileSync } from 'node:fs';
import { append, ensure, unique } from '../../util/collections.js';
import { UsageError } from '../../util/errors.js';
import { excerpt } from '../../util/excerpt.js';
import { packagePath } from '../../util/installation.js';
import { RecentCache } from '../../util/recent-cache.js';
import { authorityOf } from '../iri.js';
import { expandTerm, splitCurie, VOCABULARIES } from '../prefixes.js';
import { decodeName, foldSafely, foldSpelling, safeSpellings } from '../spelling.js';
import { Authority, type Identifier, memberOf } from './authority.js';
import type { AuthorityEntry } from './entry.js';
import { domainOf, templateExpression } from './template.js';

/** The most members of families that are cached. They are made as they are met, and a service runs for long. */
const MAX_MEMBERS_KEPT = 5000;

/** A search and its judging ask for the spellings of one IRI several times. */
const CACHED_SPELLINGS = 2000;

/** One template of an entry. */
interface Form {
  entry: AuthorityEntry;
  template: string;
  isPage: boolean;
  expression?: RegExp;
}

/** An IRI that has the shape of a form. Its identifier may be invalid. */
interface FormMatch {
  form: Form;
  authority: Authority;
  text: string;
  identifier: Identifier | undefined;
}

const NO_FORMS: Form[] = [];

export function isFamily({ prefix }: AuthorityEntry): boolean {
  return prefix.includes('{part}');
}

/**
 * The pattern of `{part}` in a form. Where a family lists its members, the others are recognised by their canonical
 * IRIs alone.
 */
function partPatternOf({ entry: { iri, parts, partPattern = '' }, template }: Form): string {
  return parts && (template !== iri || !partPattern) ? Object.keys(parts).join('|') : partPattern;
}

/** The known authorities: which identifier an IRI or a CURIE spells, and how else it is spelled. */
export class Registry {
  readonly entries: AuthorityEntry[];
  /** The single authorities, and the listed members of families. */
  readonly authorities: Authority[] = [];
  /** The prefix and the namespace of each vocabulary, and of each of those authorities. */
  readonly namespaces: [prefix: string, namespace: string][] = Object.entries(VOCABULARIES);
  readonly #byPrefix = new Map<string, Authority>();
  readonly #formsByDomain = new Map<string, Form[]>();
  readonly #byEndpoint = new Map<string, AuthorityEntry[]>();
  readonly #members = new Map<string, Authority>();
  readonly #entriesByForms = new Map<Form[], Set<AuthorityEntry>>();
  readonly #spellings = new RecentCache<string[]>(CACHED_SPELLINGS);
  #latest?: { iri: string; match: FormMatch | undefined };

  /** Where entries overlap, the earlier one counts. */
  constructor(entries: AuthorityEntry[]) {
    this.entries = entries;
    for (const entry of entries) {
      const listed = isFamily(entry) ? Object.keys(entry.parts ?? {}).map((part) => memberOf(entry, part)) : [entry];
      for (const authority of listed.map((each) => new Authority(each, entry))) {
        if (this.#byPrefix.has(authority.prefix)) continue;
        this.authorities.push(authority);
        this.namespaces.push([authority.prefix, authority.namespace]);
        for (const prefix of [authority.prefix, ...(authority.entry.aliases ?? [])])
          ensure(this.#byPrefix, prefix, () => authority);
      }
      const { iri, spellings = [], pages = [], endpoints = [] } = entry;
      for (const url of endpoints) append(this.#byEndpoint, foldSpelling(url), entry);
      for (const template of unique([iri, ...spellings, ...pages]))
        append(this.#formsByDomain, domainOf(foldSpelling(template)), {
          entry,
          template,
          isPage: pages.includes(template),
        });
    }
  }

  /** The authority with this prefix or alias. Case and a final colon are ignored. */
  find(name: string): Authority | undefined {
    const prefix = name.replace(/:$/, '').toLowerCase();
    const known = this.#byPrefix.get(prefix);
    if (known) return known;
    for (const entry of this.entries) {
      for (const template of entry.partPattern && !entry.parts ? [entry.prefix, ...(entry.aliases ?? [])] : []) {
        const [before, after] = template.split('{part}');
        if (!prefix.startsWith(before) || !prefix.endsWith(after)) continue;
        const part = prefix.slice(before.length, prefix.length - after.length);
        if (new RegExp(`^(?:${entry.partPattern})$`, 'i').test(part)) return this.#member(entry, part);
      }
    }
    return undefined;
  }

  /** As `find`, for a name that the user gave. */
  require(name: string): Authority {
    const authority = this.find(name.trim());
    if (authority) return authority;
    throw new UsageError(`there is no authority "${excerpt(name)}"; "samelive authorities" lists them`);
  }

  /** The entries that name this SPARQL endpoint as their own. */
  publishersAt(url: string): AuthorityEntry[] {
    return this.#byEndpoint.get(foldSpelling(url)) ?? [];
  }

  /** The entries that an IRI may belong to, by its domain alone. */
  entriesAt(iri: string): Set<AuthorityEntry> {
    const forms = this.#formsByDomain.get(domainOf(foldSpelling(iri))) ?? NO_FORMS;
    const entriesOf = ({ entry }: Form): AuthorityEntry[] => (entry.isResolver ? this.entries : [entry]);
    return ensure(this.#entriesByForms, forms, () => new Set(forms.flatMap(entriesOf)));
  }

  /** The identifier that an IRI spells, if its authority is known. */
  identify(iri: string): Identifier | undefined {
    return this.#match(iri)?.identifier;
  }

  /** The same for all spellings of one identifier, or of one IRI of an unknown authority. */
  keyOf(iri: string): string {
    return this.identify(iri)?.key ?? foldSafely(iri);
  }

  /** The spellings of an IRI that data commonly uses, itself first. */
  spellingsOf(iri: string): string[] {
    const identifier = this.identify(iri);
    if (!identifier) return safeSpellings(iri);
    const all = ensure(this.#spellings, iri, () => identifier.authority.spellingsOf(identifier));
    return [iri, ...all.filter((spelling) => spelling !== iri)];
  }

  /** The canonical IRI of what a web page is about. A query or a fragment in the address is ignored. */
  resourceOfPage(address: string): string | undefined {
    const exact = this.#match(address);
    const { form, identifier } = (exact?.identifier ? exact : this.#match(address.replace(/[?#].*/s, ''))) ?? {};
    if (!form || !identifier) return undefined;
    // In the authority's own namespace, a fragment may name something else, and a title may hold a question mark.
    const mayBeOther = address.includes('#') || form.entry.hasTitles;
    const isElsewhere = authorityOf(foldSpelling(address)) !== authorityOf(foldSpelling(identifier.key));
    return form.isPage || (!exact?.identifier && (isElsewhere || !mayBeOther))
      ? identifier.authority.iriOf(identifier.id)
      : undefined;
  }

  /** Why an IRI of a known authority names nothing, if it does not. */
  junkReason(iri: string): string | undefined {
    const exact = this.#match(iri);
    const match = exact ?? (iri.includes('#') ? this.#match(iri.replace(/#.*/s, '')) : undefined);
    if (!match || match.identifier || match.form.isPage) return undefined;
    const { authority, text, form } = match;
    if (text === '') return `its ${authority.prefix} identifier is missing`;
    const isMalformed = exact && form.entry.rejectsMalformed && form.template === form.entry.iri;
    return isMalformed ? `"${excerpt(text)}" is not a valid ${authority.prefix} identifier` : undefined;
  }

  /** The IRI that `wd:Q90`, `GO:0008150` or `skos:exactMatch` stands for, or `undefined` if the prefix is unknown. */
  expandCurie(text: string): string | undefined {
    const [prefix, local = ''] = splitCurie(text) ?? [];
    const authority = prefix === undefined ? undefined : this.find(prefix);
    if (!authority) return expandTerm(text);
    const id = authority.read(decodeName(local))?.id;
    if (id === undefined) return authority.namespace + local;
    // A local name that needs no correction keeps its percent-encoding.
    const isVerbatim = id === decodeName(local) && !/[?#]/.test(local);
    return isVerbatim ? authority.entry.iri.replace('{id}', () => local) : authority.iriOf(id);
  }

  /** The identifiers among these IRIs by the prefix of their authority, each once and sorted. */
  idsOf(iris: string[]): Record<string, string[]> {
    const byKey = new Map<string, Identifier>();
    for (const iri of iris) {
      const identifier = this.identify(iri);
      if (identifier) byKey.set(identifier.key, identifier);
    }
    const ids = new Map<string, string[]>();
    for (const { authority, id } of byKey.values()) append(ids, authority.prefix, id);
    return Object.fromEntries([...ids.keys()].sort().map((prefix) => [prefix, ids.get(prefix)?.sort() ?? []]));
  }

  #member(family: AuthorityEntry, part: string): Authority {
    const prefix = family.prefix.replace('{part}', part).toLowerCase();
    const listed = this.#byPrefix.get(prefix);
    if (listed?.origin === family) return listed;
    if (this.#members.size >= MAX_MEMBERS_KEPT) this.#members.clear();
    const entry = (): AuthorityEntry => memberOf(family, family.partCase === 'upper' ? part.toUpperCase() : part);
    return ensure(this.#members, `${family.iri} ${part}`, () => new Authority(entry(), family));
  }

  /** Callers often ask about one IRI several times in a row. */
  #match(iri: string): FormMatch | undefined {
    if (this.#latest?.iri !== iri) this.#latest = { iri, match: this.#findForm(iri) };
    return this.#latest.match;
  }

  /** The first form that gives a valid identifier, or else the one whose shape leaves the least unexplained. */
  #findForm(iri: string): FormMatch | undefined {
    const folded = foldSpelling(iri);
    let invalid: FormMatch | undefined;
    for (const form of this.#formsByDomain.get(domainOf(folded)) ?? []) {
      const { entry, template } = form;
      form.expression ??= templateExpression(template, partPatternOf(form));
      const groups = form.expression.exec(folded)?.groups;
      if (!groups) continue;
      const text = decodeName(groups.id);
      const authority = groups.part ? this.#member(entry, groups.part) : this.#byPrefix.get(entry.prefix);
      if (!authority) continue;
      const identifier =
        (entry.isResolver ? this.find(groups.part)?.read(text) : undefined) ??
        (text && groups.slash && !template.endsWith('/') ? authority.read(`${text}/`) : undefined) ??
        authority.read(text);
      const match = { form, authority, text, identifier };
      if (identifier) return match;
      if (!invalid || text.length < invalid.text.length) invalid = match;
    }
    return invalid;
  }
}

let builtIn: Registry | undefined;

/** The registry of `catalogs/authorities.json`. */
export function builtInRegistry(): Registry {
  builtIn ??= new Registry(JSON.parse(readFileSync(packagePath('catalogs', 'authorities.json'), 'utf8')));
  return builtIn;
}
