import { createHash, type Hash } from 'node:crypto';
import { encodeUnprintable, formatTsv, printable } from '../../util/format.js';
import { version } from '../../util/installation.js';
import { builtInRegistry, type Registry } from '../authorities/registry.js';
import { authorityOf, namespaceOf } from '../iri.js';

/** Names that SSSOM has built in, and words that YAML would not read as text. */
const RESERVED = /^(?:sssom|semapv|linkml|y|n|yes|no|on|off|true|false|null)$/;

const SEMAPV = 'https://w3id.org/semapv/vocab/';

/** An ending that many IRIs share after their identifier, as in `…/026000001/id` or `…/ann#me`. */
const SHARED_ENDING =
  /(?:[/#](?:id|about|this|me|it|i|self|thing|concept|person|agent|entity)|(?<=\d\/?)#[^\d/#]*)?[/#:]{0,8}$/i;

/** Turns IRIs into CURIEs, as SSSOM requires, and makes a prefix for each namespace that has no well-known one. */
export class CurieMap {
  readonly prefixes = new Map<string, string>([['semapv', SEMAPV]]);
  readonly #byNamespace = new Map<string, string>();
  readonly #known: Map<string, string>;
  readonly #uses = new Map<string, number>();
  readonly #registry: Registry;

  constructor(registry = builtInRegistry()) {
    this.#registry = registry;
    this.#known = new Map(registry.namespaces.map(([prefix, namespace]) => [namespace, prefix]));
  }

  /** The local part starts with the identifier, and keeps what follows it, so that the CURIE expands to this very IRI. */
  curie(iri: string): string {
    const namespace = this.#namespaceOf(iri);
    const prefix = this.#byNamespace.get(namespace) ?? this.#known.get(namespace) ?? this.#coin(iri, namespace);
    this.#byNamespace.set(namespace, prefix);
    this.prefixes.set(prefix, namespace);
    return `${prefix}:${iri.slice(namespace.length)}`;
  }

  #namespaceOf(iri: string): string {
    const plain = namespaceOf(iri);
    if (plain !== iri && this.#known.has(plain)) return plain;
    const identifier = this.#registry.identify(iri);
    if (identifier) {
      const { authority, written } = identifier;
      if (iri.startsWith(authority.namespace)) return authority.namespace;
      const start = iri.indexOf(written, iri.indexOf('/', iri.indexOf('//') + 2));
      if (start > 0) return iri.slice(0, start);
    }
    return namespaceOf(iri.replace(SHARED_ENDING, '')) || iri.slice(0, -1);
  }

  #coin(iri: string, namespace: string): string {
    const [scheme] = namespace.split(':', 1);
    const twin = this.#known.get(namespace.replace(/^https?/, scheme === 'http' ? 'https' : 'http'));
    const stem = (twin ? `${twin}_${scheme}` : authorityOf(iri))
      .replace(/^www\./, '')
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/^(?![a-z])/, 'ns');
    for (;;) {
      const use = (this.#uses.get(stem) ?? 0) + 1;
      this.#uses.set(stem, use);
      const prefix = use === 1 ? stem : `${stem}_${use}`;
      if (!this.prefixes.has(prefix) && !this.#registry.expandCurie(`${prefix}:a`) && !RESERVED.test(prefix))
        return prefix;
    }
  }
}

/** The comment block above a table whose text has gone into `hash`. */
function metadataOf(curies: CurieMap, hash: Hash, comment?: string): string {
  const metadata = [
    'curie_map:',
    ...[...curies.prefixes]
      .sort()
      .map(([prefix, namespace]) => `  ${prefix}: ${JSON.stringify(encodeUnprintable(namespace))}`),
    `mapping_set_id: urn:samelive:mappings:${hash.digest('hex').slice(0, 16)}`,
    'license: https://w3id.org/sssom/license/unspecified',
    'mapping_tool: samelive',
    `mapping_tool_version: "${version}"`,
    ...(comment ? [`comment: ${JSON.stringify(printable(comment))}`] : []),
  ];
  return metadata.map((line) => `#${line}\n`).join('');
}

/**
 * Yields an SSSOM/TSV file, whose header is the first row. The prefixes go above the rows, so `rows` is called twice,
 * and the first pass yields empty strings. `comment` is called between the two.
 */
export function* sssomPieces(
  curies: CurieMap,
  rows: () => Iterable<string[]>,
  comment: () => string | undefined = () => undefined,
): Generator<string> {
  const hash = createHash('sha256');
  for (const row of rows()) {
    hash.update(formatTsv([row]));
    yield '';
  }
  yield metadataOf(curies, hash, comment());
  for (const row of rows()) yield formatTsv([row]);
}

/** As `sssomPieces`, for rows that are in memory. */
export function sssomFile(curies: CurieMap, rows: string[][], comment?: string): string {
  const table = formatTsv(rows);
  return metadataOf(curies, createHash('sha256').update(table), comment) + table;
}
