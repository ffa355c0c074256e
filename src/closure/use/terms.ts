import { isLiteral, writeTerm } from '../../rdf/terms.js';
import { SAME_AS } from '../../rdf/vocabulary.js';
import type { Term } from '../types.js';

export function isBlankNode(term: Term): boolean {
  return term.startsWith('_:');
}

export function isNamed(term: Term): boolean {
  return !isLiteral(term) && !isBlankNode(term);
}

/** An IRI as it is, and a literal with N-Triples escapes, so that a table loses none of its characters. */
export function showTerm(term: Term): string {
  return isLiteral(term) ? writeTerm(term) : term;
}

function writeNode(term: Term): string {
  return isBlankNode(term) ? term : writeTerm(term);
}

/** A line of N-Triples. A literal cannot be a subject, and identity is symmetric, so such a link is turned round. */
export function writeLink(from: Term, to: Term): string {
  const [subject, object] = isLiteral(from) ? [to, from] : [from, to];
  return isLiteral(subject) ? '' : `${writeNode(subject)} <${SAME_AS}> ${writeNode(object)} .\n`;
}
