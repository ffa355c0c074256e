import { unique } from '../util/collections.js';
import { isIri } from './iri.js';

const HTTP = /^https?:\/\/(www\.)?([^/?#]*)(.*)$/is;
/** An IRI that folding leaves as it is. Most are. */
const FOLDED = /^http:\/\/(?!www\.)[a-z0-9.-]+\/[!-$&-~]*$/;
/** Runs of escapes, except those of `%`, `/`, `?` and `#`, whose decoding would change the IRI's structure. */
const ESCAPES = /(?:%(?!2[35F]|3F)[0-9A-F]{2})+/gi;
const NON_ASCII_ESCAPES = /(?:%[89A-F][0-9A-F])+/gi;
const ALL_ESCAPES = /(?:%[0-9A-F]{2})+/gi;
const BYTE_ESCAPES = Array.from({ length: 256 }, (_, byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`);
const PLAIN_TEXT = /^[\w\-.~/:#]*$/;
/** An IRI whose only other safe spelling has the other scheme. */
const PLAIN_IRI = /^https?:\/\/[a-z0-9.-]+\/[\w\-.~/:#]*$/;
/** What each of the usual ways to write a name in an IRI encodes: DBpedia's, a browser's, a URI's, MediaWiki's, the fullest. */
const ENCODED = [/(?!)/g, /'+/g, /[^\0-~]+/g, /[^\w\-.~%/?#:;@$!*(),]+/g, /[^\w\-.~%/?#:=&]+/g];
/** Endings by which publishers tell a thing from the document about it. */
const THING_ENDINGS = [
  '/',
  '/id',
  ...'id this me it i about thing self _ person concept'.split(' ').map((name) => `#${name}`),
];

function decode(text: string, escapes: RegExp): string {
  return text.replace(escapes, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.toUpperCase();
    }
  });
}

function escapesOf(text: string): string {
  let escapes = '';
  for (const byte of Buffer.from(text)) escapes += BYTE_ESCAPES[byte];
  return escapes;
}

function encode(text: string, characters: RegExp): string {
  return text.replace(characters, escapesOf);
}

/** A part of an IRI with every escape decoded. */
export function decodeName(text: string): string {
  return text.includes('%') ? decode(text, ALL_ESCAPES).normalize('NFC') : text;
}

/** A name as a part of an IRI, with only those characters encoded that cannot stand there. */
export function encodeName(name: string): string {
  return encode(name, /[\p{Cc} "#%<>?[\\\]^`{|}]+/gu);
}

/** One IRI is often folded several times in a row. */
let latestFolded = '';

function fold(iri: string, keepsWww: boolean): string {
  if (iri === latestFolded) return iri;
  if (FOLDED.test(iri)) {
    latestFolded = iri;
    return iri;
  }
  const [, www = '', host, rest = iri] = HTTP.exec(iri) ?? [];
  const text = (rest.includes('%') ? decode(rest, ESCAPES) : rest).normalize('NFC');
  return host === undefined ? text : `http://${((keepsWww ? www : '') + host).toLowerCase()}${text}`;
}

/** Folds the spellings that are one IRI at any host: percent-encoding, Unicode form, `https` and host case. */
export function foldSafely(iri: string): string {
  return fold(iri, true);
}

/** As `foldSafely`, and it also ignores `www.`. For IRIs that something else already relates. */
export function foldSpelling(iri: string): string {
  return fold(iri, false);
}

function encodings(text: string, unicodeForms: string[]): string[] {
  if (PLAIN_TEXT.test(text)) return [text];
  const decoded = text.includes('%') ? [decode(text, NON_ASCII_ESCAPES), decode(text, ESCAPES)] : [text];
  const raw = new Set<string>();
  for (const each of decoded) for (const form of unicodeForms) raw.add(each.normalize(form));
  const found = new Set([text]);
  for (const form of raw) for (const characters of ENCODED) found.add(encode(form, characters));
  return [...found];
}

/** The usual spellings among those that `foldSafely` joins, `iri` first. */
export function safeSpellings(iri: string): string[] {
  if (PLAIN_IRI.test(iri)) return [iri, iri[4] === 's' ? `http${iri.slice(5)}` : `https${iri.slice(4)}`];
  const [, www = '', host, rest = iri] = HTTP.exec(iri) ?? [];
  const starts =
    host === undefined ? [''] : ['http://', 'https://'].map((scheme) => scheme + (www + host).toLowerCase());
  const ends = encodings(rest, ['NFC']);
  const spellings = starts.flatMap((start) => ends.map((end) => start + end));
  return unique([iri, ...(ends.length > 1 ? spellings.filter(isIri) : spellings)]);
}

/** The other spellings that `foldSpelling` joins, rare ones included. */
export function otherSpellings(iri: string): string[] {
  const [, , given, rest = iri] = HTTP.exec(iri) ?? [];
  const host = given?.toLowerCase();
  const starts =
    host === undefined ? [''] : ['http://', 'https://', 'http://www.', 'https://www.'].map((s) => s + host);
  const spellings = starts.flatMap((start) => encodings(rest, ['NFC', 'NFD']).map((end) => start + end));
  return spellings.filter((spelling) => spelling !== iri && isIri(spelling)).sort();
}

/** IRIs that may well name the same thing as `iri`, but that it would not be safe to join to it. */
export function nearMisses(iri: string): string[] {
  const [, www, host, rest] = HTTP.exec(iri) ?? [];
  if (host === undefined) return [];
  const stem = iri.replace(/#.*|\/id$|\.(?:html?|rdf|ttl|json)$|\/$/s, '');
  // Two fragments of one document are two things.
  const endings = iri.includes('#') ? [] : THING_ENDINGS;
  const otherHost = `${iri.slice(0, iri.indexOf('//'))}//${www ? '' : 'www.'}${host}${rest}`;
  const others = [stem, ...endings.map((ending) => stem + ending), otherHost].filter(
    (other) => other !== iri && isIri(other),
  );
  return unique(others.flatMap((other) => ['http', 'https'].map((scheme) => other.replace(/^https?/i, scheme))));
}
