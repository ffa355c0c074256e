import { buffer } from 'node:stream/consumers';
import { PROVENANCE_VERSION } from '../../rdf/vocabulary.js';
import { GraphStore } from '../../resolve/graph/store.js';
import { fileChunks } from '../../util/bytes.js';
import { InputError, messageOf, UsageError } from '../../util/errors.js';
import { decodeText } from '../../util/read-text.js';
import { checkWritable, writeAtomically } from '../../util/storage.js';

export const MEDIA_TYPES = { trig: 'application/trig', nq: 'application/n-quads' } as const;
export type ProvenanceFormat = keyof typeof MEDIA_TYPES;

export function provenanceFormatOf(path: string): ProvenanceFormat {
  if (/\.trig$/i.test(path)) return 'trig';
  if (/\.(?:nq|nquads)$/i.test(path)) return 'nq';
  throw new UsageError(`${path}: the name of a provenance file ends in .trig or .nq`);
}

/** Throws if the provenance file cannot be written, so that this shows before the run rather than after it. */
export async function checkProvenancePath(path: string): Promise<void> {
  provenanceFormatOf(path);
  await checkWritable(path);
}

export async function writeProvenance(path: string, store: GraphStore): Promise<void> {
  const text = store.flush().dump({ format: MEDIA_TYPES[provenanceFormatOf(path)] });
  await writeAtomically(path, text).catch((error) => {
    throw new InputError(`cannot write the provenance: ${messageOf(error)}`, { file: path });
  });
}

/** Loads a provenance file into a store, calls `use`, and frees the store. */
export async function withProvenance<Result>(path: string, use: (store: GraphStore) => Result): Promise<Result> {
  const bytes = await buffer(fileChunks(path));
  const store = new GraphStore();
  try {
    load(store, bytes, path);
    const version = store.select('SELECT ?v WHERE { GRAPH sl:run { sl:run sl:formatVersion ?v } }')[0]?.v;
    if (version === undefined) throw new InputError('not a provenance file of samelive', { file: path });
    if (Number(version) > PROVENANCE_VERSION) {
      throw new InputError(`has version ${version}, and this release reads up to ${PROVENANCE_VERSION}`, {
        file: path,
      });
    }
    return await use(store);
  } finally {
    store.free();
  }
}

function load(store: GraphStore, bytes: Buffer, file: string): void {
  const text = decodeText(bytes, file);
  const isTrig = /^\s*(?:@?prefix\s|(?:graph\s+)?<[^>]*>\s*\{)/im.test(text.slice(0, 10_000));
  try {
    store.flush().load(text, { format: isTrig ? MEDIA_TYPES.trig : MEDIA_TYPES.nq, no_transaction: true });
  } catch (error) {
    const [, line] = /line (\d+)/.exec(messageOf(error)) ?? [];
    throw new InputError(`not valid TriG or N-Quads: ${messageOf(error)}`, {
      file,
      line: line ? Number(line) : undefined,
    });
  }
}
