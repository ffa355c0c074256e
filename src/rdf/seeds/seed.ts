import { InputError, type Place } from '../../util/errors.js';
import { excerpt } from '../../util/excerpt.js';
import type { Authority } from '../authorities/authority.js';
import { loadRegistry } from '../authorities/load.js';
import { builtInRegistry, type Registry } from '../authorities/registry.js';
import { isHttp, MAX_IRI_LENGTH, repairIri } from '../iri.js';
import { splitCurie } from '../prefixes.js';
import { isList, splitCell } from './cell.js';

export interface Seed {
  iri: string;
  /** The text as the user wrote it, trimmed. */
  given: string;
  /** How `given` became `iri`, if more than brackets or quotes were removed. */
  note?: string;
}

export interface SeedOptions {
  /** JSON or YAML files of authorities to add to the built-in registry. */
  authorities?: string[];
  /** The authority whose bare identifiers the seeds are, if they are not IRIs. Example: `viaf`. */
  from?: string;
}

/** How seeds are read. */
export interface SeedSyntax {
  registry: Registry;
  from?: Authority;
}

export async function loadSeedSyntax({ authorities, from }: SeedOptions): Promise<SeedSyntax> {
  const registry = await loadRegistry(authorities);
  return { registry, from: from === undefined ? undefined : registry.require(from) };
}

/** Schemes that are written without `//`, and so look like the prefix of a CURIE. */
const SCHEMES = new Set(
  'acct ark at cid data did doi file geo hdl info isbn lsid magnet mailto mid news ni oai sip tag tel urn uuid xmpp'.split(
    ' ',
  ),
);

/** Most seeds have this form, which needs no unwrapping, splitting or repair. */
const PLAIN_IRI = /^https?:\/\/[\w.-]+\/[\w./-]*$/;
const WRAPPED = /^(?:<(.*)>|"(.*)"|'(.*)'|“(.*)”|‘(.*)’|\[(.*)\])$/s;
const INVISIBLE_EDGE = /^[\u200B\u200E\u200F\u202A-\u202E\u2060]+|[\u200B\u200E\u200F\u202A-\u202E\u2060]+$/g;
const HOST_AND_PATH = /^(?:www\.[\w-]+\.|[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}\/)/i;

function unwrap(text: string): string {
  let inner = text;
  // Two layers, as in "<…>", are the most that people write.
  for (let layer = 0; layer < 2; layer++) {
    const visible = inner.trim().replace(INVISIBLE_EDGE, '');
    inner = WRAPPED.test(visible) ? visible.slice(1, -1) : visible;
  }
  return inner.trim();
}

/** Why `text`, which is not a known CURIE, cannot be an IRI. */
function schemeProblem(text: string): string | undefined {
  const scheme = /^([A-Za-z][\w+.-]*):(?!\s)/.exec(text)?.[1];
  if (HOST_AND_PATH.test(text)) return 'it has no scheme; put http:// or https:// before it';
  if (/^[QP]\d+$/.test(text)) return `for the Wikidata entity, write wd:${text}`;
  if (/^\d[\d -]*X?$/.test(text))
    return 'for a bare identifier, name its authority, as in viaf:123 or with --from viaf';
  if (text.startsWith('_:')) return 'a blank node has no name outside its own file';
  if (scheme === undefined)
    return 'write a full IRI such as http://dbpedia.org/resource/Paris, or a CURIE such as wd:Q90';
  const rest = text.slice(scheme.length + 1);
  if (/^https?$/i.test(scheme)) return isHttp(text) ? undefined : `"${scheme}:" must be followed by // and a host`;
  if (rest === '') return 'nothing follows the colon';
  if (rest.startsWith('//') || SCHEMES.has(scheme.toLowerCase())) return undefined;
  return `the prefix "${scheme}" is unknown; write the full IRI`;
}

/** Whether `text` was meant as a seed, however badly written, and not as a heading or a label. */
export function looksLikeSeed(text: string): boolean {
  const start = text.slice(0, 200).replace(/^[\s\p{Cf}<"'“‘[]+/u, '');
  return /^(?:[A-Za-z_][\w+.-]*:[^\s,;]|https?[:/]|[QP]\d+$)/.test(start) || HOST_AND_PATH.test(start);
}

function readIdentifier(given: string, from: Authority, place?: Place): Seed {
  const identifier = from.read(unwrap(given));
  const iri = identifier && from.iriOf(identifier.id);
  if (iri) return { iri, given };
  const { example } = from.entry;
  const advice = /^\d[.,]\d+E\+?\d+$|^\d+[.,]0+$/i.test(given)
    ? '; a spreadsheet has turned it into a number, so format the column as text and fill it again'
    : example && from.entry === from.origin
      ? `, such as ${example}`
      : '';
  throw new InputError(`"${excerpt(given)}" is not an identifier of ${from.prefix}${advice}`, place);
}

/** Reads one seed as people type or paste it: an IRI, a CURIE, the address of a page about it, or a bare identifier. */
export function readSeed(
  text: string,
  place?: Place,
  { registry, from }: SeedSyntax = { registry: builtInRegistry() },
): Seed {
  const given = text.trim();
  const refuse = (cause: string) => new InputError(`"${excerpt(given)}" is not an IRI: ${cause}`, place);
  if (given.length > MAX_IRI_LENGTH + 4) throw refuse(`it is longer than ${MAX_IRI_LENGTH} characters`);
  if (PLAIN_IRI.test(given) && given.length <= MAX_IRI_LENGTH && !registry.resourceOfPage(given))
    return { iri: given, given };
  const bare = unwrap(given);
  if (bare === '') throw refuse('it is empty');
  if (/[\n\r\t]|\s<?https?:\/\//.test(bare)) throw refuse('give one IRI a line');
  if (/[<>]/.test(bare)) throw refuse('it has a stray angle bracket; write one that belongs to it as %3C or %3E');
  if (isList(given.startsWith('<') ? given : bare, { registry, from })) {
    throw refuse('it looks like several identifiers; write each in full, and give them one by one');
  }

  const isScheme = SCHEMES.has(splitCurie(bare)?.[0] ?? '');
  const expanded = isScheme ? undefined : registry.expandCurie(bare);
  if (from && expanded === undefined && !isHttp(bare) && (!isScheme || from.read(bare)))
    return readIdentifier(given, from, place);
  // `<scheme:name>` is how RDF itself says that this is an IRI, so any scheme goes.
  const isMarked = /^<[A-Za-z][A-Za-z0-9+.-]+:\S+>$/.test(given) && !/^http/i.test(bare);
  const problem = expanded === undefined && !isMarked ? schemeProblem(bare) : undefined;
  if (problem) throw refuse(problem);
  const resource = isHttp(bare) ? registry.resourceOfPage(bare) : undefined;
  const meant = resource ?? expanded ?? bare;
  const iri = repairIri(meant);
  if (iri === undefined)
    throw refuse(`its scheme, host or port is malformed, or it is over ${MAX_IRI_LENGTH} characters`);

  const steps = [
    expanded && 'expanded the CURIE',
    resource && 'took the resource that the page describes',
    iri !== meant && 'percent-encoded what an IRI cannot hold',
  ].filter(Boolean);
  return steps.length === 0 ? { iri, given } : { iri, given, note: `read as ${iri} (${steps.join(', ')})` };
}

/** Reads a cell of a table, which may hold several seeds, as `wd:Q90|wd:Q64` does. */
export function readCell(cell: string, place?: Place, syntax: SeedSyntax = { registry: builtInRegistry() }): Seed[] {
  return splitCell(cell, syntax).map((text) => readSeed(text, place, syntax));
}
