import type { Registry } from '../../rdf/authorities/registry.js';
import { asIri, literal } from '../../rdf/terms.js';
import { xsd } from '../../rdf/vocabulary.js';
import { append } from '../../util/collections.js';
import type { AddressRange, IndexSnapshot, Term } from '../types.js';
import { isBlankNode } from './terms.js';

/** Up to this many terms, one pass over an index finds every form of an IRI. Beyond it, look-ups try the usual forms. */
export const MAX_SCANNED = 100_000;

/** Gives the other terms under which an index may hold an IRI: its spellings, and strings that hold one. */
export type Relatives = (iri: string) => Term[];

/** The forms in which data commonly writes an IRI as a string. */
export function usualStrings(iri: string): Term[] {
  return [literal(iri), literal(iri, xsd('anyURI')), literal(iri, undefined, 'en')];
}

/** Tries the usual forms, as a search does. */
export function usualRelatives(registry: Registry): Relatives {
  return (iri) => registry.spellingsOf(iri).flatMap((spelling) => [spelling, ...usualStrings(spelling)]);
}

/** A term that is not its own key, with the IRI that it is or holds. */
export type Respelled = [term: Term, iri: string, key: string];

export function respelledIn(snapshot: IndexSnapshot, registry: Registry, range?: AddressRange): Respelled[] {
  const found: Respelled[] = [];
  for (const term of snapshot.termsIn(range)) {
    const iri = isBlankNode(term) ? undefined : asIri(term);
    const key = iri && registry.keyOf(iri);
    if (iri && key && key !== term) found.push([term, iri, key]);
  }
  return found;
}

/** Given all respelled terms of an index, most IRIs need no look-up at all. */
export function listedRelatives(respelled: Respelled[]): Relatives {
  const byKey = new Map<string, Term[]>();
  const keys = new Map<string, string>();
  for (const [term, iri, key] of respelled) {
    append(byKey, key, term);
    keys.set(iri, key);
  }
  return (iri) => {
    if (keys.size === 0) return [];
    const key = keys.get(iri) ?? iri;
    const listed = byKey.get(key);
    return listed ? [key, ...listed] : [];
  };
}
