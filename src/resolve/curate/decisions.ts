import { builtInRegistry } from '../../rdf/authorities/registry.js';
import { iriOfPath } from '../../rdf/iri.js';
import { readSssom, type SssomMapping } from '../../rdf/sssom/read.js';
import { DIFFERENT_FROM, SAME_AS, skos } from '../../rdf/vocabulary.js';
import { nameOfPath } from '../../util/bytes.js';
import { append, groupBy } from '../../util/collections.js';
import { describePlace, InputError, type Warn } from '../../util/errors.js';
import { excerpt } from '../../util/excerpt.js';
import { count } from '../../util/format.js';

export interface Decision {
  subject: string;
  object: string;
  line: number;
}

/** What a user has settled, whatever the sources and the rules say. */
export interface Decisions {
  /** The `file:` URL of the SSSOM file. */
  url: string;
  /** Pairs that are the same. */
  pins: Decision[];
  /** Pairs that are not. */
  bans: Decision[];
}

const IDENTITY = new Set([SAME_AS, skos('exactMatch')]);
const MAX_LINES_NAMED = 20;

function kindOf({ predicate, isNegated }: SssomMapping): 'pin' | 'ban' | undefined {
  if (IDENTITY.has(predicate)) return isNegated ? 'ban' : 'pin';
  return predicate === DIFFERENT_FROM && !isNegated ? 'ban' : undefined;
}

function otherEnd({ subject, object }: Decision, iri: string): string {
  return iri === subject ? object : subject;
}

/** Everything that pins join to `start`, each with the last pin of a shortest chain to it. */
function reach(pinsOf: Map<string, Decision[]>, start: string): Map<string, Decision | undefined> {
  const reached = new Map<string, Decision | undefined>([[start, undefined]]);
  for (const iri of reached.keys()) {
    for (const pin of pinsOf.get(iri) ?? []) {
      if (!reached.has(otherEnd(pin, iri))) reached.set(otherEnd(pin, iri), pin);
    }
  }
  return reached;
}

function describeChain(pinsOf: Map<string, Decision[]>, { subject, object }: Decision): string {
  const reached = reach(pinsOf, subject);
  const lines: number[] = [];
  for (let iri = object, pin = reached.get(iri); pin; pin = reached.get(iri)) {
    lines.push(pin.line);
    iri = otherEnd(pin, iri);
  }
  if (lines.length === 0) return 'they are one IRI';
  if (lines.length === 1) return `line ${lines[0]} joins them`;
  const named = lines.sort((a, b) => a - b).slice(0, MAX_LINES_NAMED);
  return `lines ${named.join(', ')}${lines.length > named.length ? ' and more' : ''} join them`;
}

function refuseContradictions(pins: Decision[], bans: Decision[], file: string): void {
  const pinsOf = new Map<string, Decision[]>();
  for (const pin of pins) for (const iri of [pin.subject, pin.object]) append(pinsOf, iri, pin);
  const groups = new Map<string, string>();
  for (const ban of bans) {
    const { subject, object, line } = ban;
    if (!groups.has(subject)) for (const iri of reach(pinsOf, subject).keys()) groups.set(iri, subject);
    if (groups.get(subject) !== groups.get(object)) continue;
    const pair = `${excerpt(subject)} and ${excerpt(object)}`;
    throw new InputError(`keeps ${pair} apart, but ${describeChain(pinsOf, ban)}`, { file, line });
  }
}

/** Reads an SSSOM file of decisions, and refuses one that contradicts itself. */
export async function readDecisions(path: string, warn: Warn, registry = builtInRegistry()): Promise<Decisions> {
  const file = nameOfPath(path);
  const byKind = groupBy(await readSssom(path, { warn, registry }), kindOf);
  const skipped = groupBy(byKind.get(undefined) ?? [], (row) => `${row.isNegated ? 'Not ' : ''}${row.predicate}`);
  for (const [predicate, rows] of skipped) {
    warn(
      `${describePlace({ file, line: rows[0].line })}: skipped ${count(rows.length, 'row')} with ${excerpt(predicate)}; ` +
        'a decision is owl:sameAs or skos:exactMatch, with or without Not, or owl:differentFrom',
    );
  }
  const [pins, bans] = (['pin', 'ban'] as const).map((kind) =>
    (byKind.get(kind) ?? []).map(({ subject, object, line }) => ({ subject, object, line })),
  );
  refuseContradictions(pins, bans, file);
  // Spellings of one identifier are one name, unless a row parts those very spellings.
  const fold = (rows: Decision[]): Decision[] =>
    rows
      .map(({ subject, object, line }) => ({ subject: registry.keyOf(subject), object: registry.keyOf(object), line }))
      .filter(({ subject, object }) => subject !== object);
  refuseContradictions(fold(pins), fold(bans), file);
  return { url: iriOfPath(path), pins, bans };
}
