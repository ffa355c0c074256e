import { UsageError } from '../../errors.js';
import { excerpt } from '../../input/excerpt.js';
import { PREFIXES } from '../../rdf/prefixes.js';
import { isLiteral } from '../../rdf/terms.js';
import { compareCandidates } from '../../resolve/sets.js';
import type { Term } from '../types.js';
import { isBlankNode } from './terms.js';

export type ChooseCanonical = (members: Term[]) => Term;

function readNamespace(given: string): string {
  const text = given.trim().replace(/^<(.*)>$/s, '$1');
  const known = Object.entries(PREFIXES).find(([prefix]) => text === prefix || text.startsWith(`${prefix}:`));
  if (known) return known[1] + text.slice(known[0].length + 1);
  if (/^[a-z][a-z0-9+.-]*:\S+$/i.test(text)) return text;
  throw new UsageError(
    `"${excerpt(given)}" is not a namespace: write the start of an IRI, such as http://dbpedia.org/, or a known prefix, such as wd:`,
  );
}

/** Picks from the first preferred namespace that has a member, then any IRI, then a blank node, then a literal. */
export function canonicalChooser(prefer: string[] = []): ChooseCanonical {
  const namespaces = prefer.map(readNamespace);
  const rankOf = (term: Term): number => {
    if (isLiteral(term)) return namespaces.length + 2;
    if (isBlankNode(term)) return namespaces.length + 1;
    const place = namespaces.findIndex((namespace) => term.startsWith(namespace));
    return place < 0 ? namespaces.length : place;
  };
  return (members) =>
    members.reduce((best, term) => ((rankOf(term) - rankOf(best) || compareCandidates(term, best)) < 0 ? term : best));
}
