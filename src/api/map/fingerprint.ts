import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { withoutKeys } from '../../http/secrets.js';
import { provenanceFormatOf } from '../../report/provenance/file.js';
import { fileChunks } from '../../util/bytes.js';
import type { MapOptions } from './options.js';

/** A hash of each thing that decides the answers, by its name in messages. Hashes keep secrets out of the store. */
export type Fingerprint = Record<string, string>;

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/** A file is known by its content, and anything else by its name. */
export async function identify(location: string): Promise<string> {
  if (!(await stat(location).catch(() => undefined))?.isFile()) return withoutKeys(location);
  const hash = createHash('sha256');
  for await (const chunk of fileChunks(location)) hash.update(chunk);
  return hash.digest('hex');
}

async function identifyAll(locations: string | string[] = []): Promise<string[] | undefined> {
  const all = await Promise.all([locations].flat().map(identify));
  return all.length > 0 ? all : undefined;
}

export async function filesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).sort().map((name) => join(folder, name));
}

/** Limits, timeouts and the cache are left out, since changing them is how an incomplete run is finished. */
export async function fingerprintOf(input: string, options: MapOptions): Promise<Fingerprint> {
  const { to, from, column, sheet, ids, policy, keys, dereference, content, predicates, indexes, rules = [] } = options;
  const parts = {
    'the input': await identify(input),
    '--to': to,
    '--from': from,
    '--column': column,
    '--sheet': sheet,
    '--ids': ids,
    '--provenance': options.provenance && provenanceFormatOf(options.provenance),
    '--policy': policy === 'balanced' ? undefined : policy,
    '--keys': keys,
    '--dereference': dereference,
    '--no-content': content === false,
    '--predicate': predicates,
    '--endpoint': options.endpoints?.map(withoutKeys),
    '--index': indexes?.map((folder) => resolve(folder)),
    '--replay': options.replay && resolve(options.replay),
    '--catalog': await identifyAll(options.catalogs),
    '--data': await identifyAll(options.data),
    '--authorities': await identifyAll(options.authorities),
    '--decisions': await identifyAll(options.decisions),
    '--rules': await identifyAll((await Promise.all(rules.map(filesIn))).flat()),
  };
  return Object.fromEntries(Object.entries(parts).flatMap(([name, value]) => (value ? [[name, hashOf(value)]] : [])));
}
