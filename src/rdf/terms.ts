import type { Term } from '@rdfjs/types';
import { isIri, repairIri } from './iri.js';
import { iriTerm, stringTerm } from './syntax.js';
import { sl, xsd } from './vocabulary.js';

/**
 * Terms travel as strings: an IRI as itself, a literal as `"text"`, `"text"@en` or `"text"^^datatype` with nothing
 * escaped. A blank node of a file becomes an IRI under `BLANK`, which is never shown or sent anywhere.
 */
export const BLANK = sl('blank:');

const STRING = xsd('string');
const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z0-9]{1,8})*$/i;

export function isLiteral(term: string): boolean {
  return term.startsWith('"');
}

export function isBlank(term: string): boolean {
  return term.startsWith(BLANK);
}

/** An IRI as it is, and a blank node as N-Triples would write one. */
export function withBlankShown(name: string): string {
  return isBlank(name) ? `_:b${name.slice(BLANK.length).replace(':', 'x')}` : name;
}

export function literal(text: string, datatype?: string, language?: string): string {
  if (language && LANGUAGE_TAG.test(language)) return `"${text}"@${language.toLowerCase()}`;
  return datatype && datatype !== STRING && isIri(datatype) ? `"${text}"^^${datatype}` : `"${text}"`;
}

/** A literal's text without its quotes, or an IRI as it is. */
export function textOf(term: string): string {
  return isLiteral(term) ? term.slice(1, term.lastIndexOf('"')) : term;
}

/** An IRI or literal of RDF/JS in our form. */
export function fromRdf(term: Term): string {
  return term.termType === 'Literal' ? literal(term.value, term.datatype.value, term.language) : term.value;
}

/** The term as SPARQL and N-Quads write it. */
export function writeTerm(term: string): string {
  if (!isLiteral(term)) return iriTerm(term);
  const suffix = term.slice(term.lastIndexOf('"') + 1);
  return stringTerm(textOf(term)) + (suffix.startsWith('^^') ? `^^${iriTerm(suffix.slice(2))}` : suffix);
}

/**
 * The IRI that a term stands for: itself, or the absolute IRI that a string holds. Strings such as `ISBN:123` or
 * `Note: see above` are IRIs by the grammar alone, so a string needs an authority or a scheme made for names.
 */
export function asIri(term: string): string | undefined {
  if (!isLiteral(term)) return term;
  const text = textOf(term).trim();
  return /^(?:[a-z][a-z0-9+.-]*:\/\/[^\s/]|(?:urn|tag|info|mailto|doi):\S)\S*$/i.test(text)
    ? repairIri(text)
    : undefined;
}
