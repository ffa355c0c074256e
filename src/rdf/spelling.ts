import { unique } from '../collections.js';
import { isIri } from './iri.js';

const HTTP = /^https?:\/\/(?:www\.)?([^/?#]*)(.*)$/is;
/** Runs of escapes, except those of `%`, `/`, `?` and `#`, whose decoding would change the IRI's structure. */
const ESCAPES = /(?:%(?!2[35F]|3F)[0-9A-F]{2})+/gi;
const NON_ASCII_ESCAPES = /(?:%[89A-F][0-9A-F])+/gi;

function decode(text: string, escapes: RegExp): string {
  return text.replace(escapes, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.toUpperCase();
    }
  });
}

/** The same for all spellings of an IRI: it ignores percent-encoding, Unicode form, `https`, `www.` and host case. */
export function foldSpelling(iri: string): string {
  const [, host, rest = iri] = HTTP.exec(iri) ?? [];
  const text = (rest.includes('%') ? decode(rest, ESCAPES) : rest).normalize('NFC');
  return host === undefined ? text : `http://${host.toLowerCase()}${text}`;
}

function encodings(text: string): string[] {
  const encode = (raw: string, what: RegExp): string =>
    raw.replace(what, (found) => Buffer.from(found).toString('hex').toUpperCase().replace(/../g, '%$&'));
  const raw = [decode(text, NON_ASCII_ESCAPES), decode(text, ESCAPES)].flatMap((decoded) => [
    decoded.normalize('NFC'),
    decoded.normalize('NFD'),
  ]);
  const encoded = raw.flatMap((form) => [encode(form, /[^\0-~]+/g), encode(form, /[^\w\-.~%/?#:=&]+/g)]);
  return unique([text, ...raw, ...encoded]);
}

/** The other ways in which datasets commonly spell an IRI. */
export function otherSpellings(iri: string): string[] {
  const [, given, rest = iri] = HTTP.exec(iri) ?? [];
  const host = given?.toLowerCase();
  const starts =
    host === undefined ? [''] : ['http://', 'https://', 'http://www.', 'https://www.'].map((s) => s + host);
  const spellings = starts.flatMap((start) => encodings(rest).map((end) => start + end));
  return spellings.filter((spelling) => spelling !== iri && isIri(spelling)).sort();
}
