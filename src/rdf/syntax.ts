import { isIri } from './iri.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to escape
const NEEDS_ESCAPE = /["\\\u0000-\u001F\u007F]/g;
const SHORT_ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeCodePoint(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
}

/** An IRI as SPARQL, Turtle and N-Quads write it. Refuses anything that could end the term early. */
export function iriTerm(iri: string): string {
  if (!isIri(iri)) throw new TypeError(`Not a valid IRI: ${JSON.stringify(iri)}`);
  return `<${iri}>`;
}

/** A string literal as SPARQL, Turtle and N-Quads write it. */
export function stringTerm(text: string): string {
  return `"${text.toWellFormed().replace(NEEDS_ESCAPE, (found) => SHORT_ESCAPES[found] ?? escapeCodePoint(found))}"`;
}

export function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}

/** The same query in ASCII alone, with `\u` escapes. */
export function escapeNonAscii(query: string): string {
  return query.replace(/[\u0080-\u{10FFFF}]/gu, escapeCodePoint);
}
