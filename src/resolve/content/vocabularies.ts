import { readFileSync } from 'node:fs';
import { isHttp } from '../../rdf/iri.js';
import { ensure } from '../../util/collections.js';
import { packagePath } from '../../util/installation.js';
import { RecentCache } from '../../util/recent-cache.js';

/** What a predicate says about a record. A `remark` is prose or bookkeeping, and is not compared. */
export type Role =
  | 'label'
  | 'variant'
  | 'givenName'
  | 'familyName'
  | 'born'
  | 'died'
  | 'lived'
  | 'held'
  | 'date'
  | 'latitude'
  | 'longitude'
  | 'point'
  | 'type'
  | 'part'
  | 'replacedBy'
  | 'replaces'
  | 'remark';

interface Listing {
  roles: Record<Role, string[]>;
  kinds: Record<string, { classes: string[]; isNever: string[] }>;
}

const LISTING: Listing = JSON.parse(readFileSync(packagePath('catalogs', 'vocabularies.json'), 'utf8'));

/** The last part of an IRI in lower case, without `_` and `-`, so that `birth_date` and `birthDate` are one name. */
export function localNameOf(iri: string): string {
  const start = Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/'), iri.lastIndexOf(':')) + 1;
  return iri.slice(start).toLowerCase().replace(/[_-]/g, '');
}

function foldTerm(iri: string): string {
  return iri.replace(/^https?:\/\/(?:www\.)?/, '').replace('/#', '/');
}

/** Finds a term in lists of IRIs, of local names in any vocabulary, and of the starts of local names (`name*`). */
function finder<Key extends string>(lists: [Key, string[]][]): (iri: string) => [Key, rank: number] | undefined {
  const entries = lists.flatMap(([key, terms]) =>
    terms.map((term, rank): [string, [Key, number]] => [
      isHttp(term) ? foldTerm(term) : localNameOf(term),
      [key, rank],
    ]),
  );
  const exact = new Map(entries);
  const starts = entries.filter(([term]) => term.endsWith('*'));
  return (iri) => {
    const name = localNameOf(iri);
    return (
      exact.get(foldTerm(iri)) ?? exact.get(name) ?? starts.find(([term]) => name.startsWith(term.slice(0, -1)))?.[1]
    );
  };
}

/** A predicate's role, and its place in that role's list: an earlier one gives the better label. */
export const findRole = finder(Object.entries(LISTING.roles) as [Role, string[]][]);

const findKind = finder(Object.entries(LISTING.kinds).map(([kind, { classes }]) => [kind, classes]));
/** Many records have the same few classes. */
const kinds = new RecentCache<string>(2000);

/** The kind of thing that a class stands for, such as `person`, if the class is a known one. */
export function kindOf(type: string): string | undefined {
  return ensure(kinds, type, () => findKind(type)?.[0] ?? '') || undefined;
}

export function areDisjointKinds(a: string, b: string): boolean {
  return LISTING.kinds[a].isNever.includes(b) || LISTING.kinds[b].isNever.includes(a);
}

/** The predicates whose objects matter although they are IRIs. */
export const RESOURCE_PREDICATES = (['type', 'part', 'replacedBy', 'replaces'] as const).flatMap(
  (role) => LISTING.roles[role],
);
