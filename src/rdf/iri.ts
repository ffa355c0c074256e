import { isIPv6 } from 'node:net';
import { pathToFileURL } from 'node:url';

/** Longer strings are not taken for IRIs. */
export const MAX_IRI_LENGTH = 8192;

const PARTS = /^([A-Za-z][A-Za-z0-9+.-]*):(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const AUTHORITY = /^(?:(.*)@)?(\[[^\]]*\]|[^:]*)(:\d*)?$/s;
// Nearly every IRI has this shape, and one test spares it the full check.
const PLAIN =
  /^https?:\/\/[\w.-]+(?::\d+)?(?:\/[\w.~!$&'()*+,;=:@/?-]*(?:%[0-9A-Fa-f]{2}[\w.~!$&'()*+,;=:@/?-]*)*)?(?:#[\w.-]*)?$/;
const FUTURE_ADDRESS = /^\[v[0-9A-F]+\.[\w.~!$&'()*+,;=:-]+\]$/i;

// The character classes of RFC 3987. Planes 1 to 13 each end in two code points that it leaves out.
const PLANES = Array.from('123456789ABCD', (plane) => `\\u{${plane}0000}-\\u{${plane}FFFD}`).join('');
const NAME = `\\w.~!$&'()*+,;=\\-\\u00A0-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFEF${PLANES}\\u{E1000}-\\u{EFFFD}`;
const PRIVATE_USE = '\\uE000-\\uF8FF\\u{F0000}-\\u{FFFFD}\\u{100000}-\\u{10FFFD}';

function anythingBut(allowed: string): RegExp {
  return new RegExp(`%(?![0-9A-Fa-f]{2})|[^%${allowed}]`, 'gu');
}

const BAD_IN_HOST = anythingBut(NAME);
const BAD_IN_USER = anythingBut(`${NAME}:`);
const BAD_IN_PATH = anythingBut(`${NAME}:@/`);
const BAD_IN_QUERY = anythingBut(`${NAME}:@/?${PRIVATE_USE}`);
const BAD_IN_FRAGMENT = anythingBut(`${NAME}:@/?`);

function encode(part: string, bad: RegExp): string {
  return part.replace(bad, (character) => encodeURIComponent(character.toWellFormed()));
}

function repairAuthority(authority: string): string | undefined {
  const [, user, host, port = ''] = AUTHORITY.exec(authority) ?? [];
  if (host === undefined) return undefined;
  const isAddress = host.startsWith('[') && host.endsWith(']');
  if (isAddress && !FUTURE_ADDRESS.test(host) && (host.includes('%') || !isIPv6(host.slice(1, -1)))) return undefined;
  const login = user === undefined ? '' : `${encode(user, BAD_IN_USER)}@`;
  return `//${login}${isAddress ? host : encode(host, BAD_IN_HOST)}${port}`;
}

/**
 * Makes a valid absolute IRI of `text` by percent-encoding what RFC 3987 forbids. A valid IRI comes back unchanged;
 * text with no scheme, a broken port or more than `MAX_IRI_LENGTH` characters gives `undefined`.
 */
export function repairIri(text: string): string | undefined {
  if (text.length > MAX_IRI_LENGTH) return undefined;
  if (PLAIN.test(text)) return text;
  const [, scheme, authority, path, query, fragment] = PARTS.exec(text) ?? [];
  if (scheme === undefined) return undefined;
  const host = authority === undefined ? '' : repairAuthority(authority);
  if (host === undefined) return undefined;
  const iri =
    `${scheme}:${host}${encode(path, BAD_IN_PATH)}` +
    (query === undefined ? '' : `?${encode(query, BAD_IN_QUERY)}`) +
    (fragment === undefined ? '' : `#${encode(fragment, BAD_IN_FRAGMENT)}`);
  return iri.length > MAX_IRI_LENGTH ? undefined : iri;
}

/** Whether `text` is an absolute IRI that a strict parser accepts. */
export function isIri(text: string): boolean {
  return repairIri(text) === text;
}

/** The IRI of a local file or folder. `-` is standard input. */
export function iriOfPath(path: string): string {
  return path === '-' ? 'file:///dev/stdin' : (repairIri(pathToFileURL(path).href) ?? 'file:///');
}

export function isHttp(iri: string): boolean {
  return /^https?:\/\/[^/?#]/i.test(iri);
}

/** Where the number starts that is the whole last segment of an IRI's path, or -1. It spares slower tests. */
export function numberStartIn(iri: string): number {
  let start = iri.length;
  for (let code = iri.charCodeAt(start - 1); code >= 48 && code <= 57; code = iri.charCodeAt(start - 1)) start--;
  return start < iri.length && iri[start - 1] === '/' && iri[start - 2] !== '/' ? start : -1;
}

/** Who mints the IRI: its host and port in lower case, or for a name like `urn:isbn:1` its first two parts. */
export function authorityOf(iri: string): string {
  const [, scheme = '', authority, path = ''] = PARTS.exec(iri) ?? [];
  if (authority !== undefined) return authority.slice(authority.lastIndexOf('@') + 1).toLowerCase();
  return (path.includes(':') ? `${scheme}:${path.slice(0, path.indexOf(':'))}` : scheme).toLowerCase();
}

/** The IRI up to and including its last `#`, `/` or, failing both, `:`. */
export function namespaceOf(iri: string): string {
  const end = Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/'));
  return iri.slice(0, (end < 0 ? iri.lastIndexOf(':') : end) + 1);
}

/** Orders strings by code unit, so that results do not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Orders IRIs as candidates for a set's canonical one. */
export function compareCandidates(a: string, b: string): number {
  return Number(isHttp(b)) - Number(isHttp(a)) || a.length - b.length || compareText(a, b);
}
