import { openSnapshot } from '../closure/snapshot.js';
import { inBlocks } from '../closure/use/batches.js';
import { canonicalChooser } from '../closure/use/canonical.js';
import { EXPORT_FORMATS, EXPORT_KINDS, type ExportFormat, type ExportKind } from '../closure/use/formats.js';
import { loadRegistry } from '../rdf/authorities/load.js';
import { ExportWriter } from '../report/closure/export.js';
import { UsageError, type Warn } from '../util/errors.js';
import type { PolicyName } from './run/options.js';
import { checkThreads } from './threads/count.js';

export interface ExportOptions {
  /** Default: `sets`. */
  what?: ExportKind;
  /** Default: `ntriples` for a kernel, and otherwise `tsv`. */
  format?: ExportFormat;
  /** Gives the sets that this policy leaves. Default: the raw closure. */
  policy?: PolicyName;
  /** Namespaces to take the canonical IRI from, best first. */
  prefer?: string[];
  /** Files of authorities whose prefixes `prefer` may use. */
  authorities?: string[];
  /** The threads that judge the sets under a policy. Default: up to one for each core, for a large index. */
  threads?: number;
  /** @internal The terms that are judged together. */
  chunkSize?: number;
  onWarning?: Warn;
  signal?: AbortSignal;
}

/**
 * Yields the content of one snapshot of an index as blocks of text. Nothing is read ahead of the consumer, except that a
 * policy judges a few chunks ahead, and for SSSOM all of them.
 *
 * @example
 * await pipeline(exportIndex('links.index', { what: 'kernel' }), createWriteStream('kernel.nt'));
 */
export async function* exportIndex(directory: string, options: ExportOptions = {}): AsyncGenerator<string> {
  const { what = 'sets', format = what === 'kernel' ? 'ntriples' : 'tsv', prefer, policy, onWarning, signal } = options;
  if (!EXPORT_KINDS.includes(what)) throw new UsageError(`what must be one of ${EXPORT_KINDS.join(', ')}`);
  if (!EXPORT_FORMATS.includes(format)) throw new UsageError(`format must be one of ${EXPORT_FORMATS.join(', ')}`);
  if (what === 'links' && prefer?.length) throw new UsageError('links are exported as stated; leave out --prefer');
  if (what === 'links' && policy) throw new UsageError('links are exported as stated; leave out --policy');
  checkThreads(options.threads);
  const choose = canonicalChooser(prefer, await loadRegistry(options.authorities));
  const snapshot = await openSnapshot(directory);
  try {
    const writer = new ExportWriter(snapshot, { what, format }, choose);
    if (policy) {
      const { exportCurated } = await import('./export/curated.js');
      yield* exportCurated(directory, snapshot, writer, { ...options, what, format, policy });
    } else yield* inBlocks(writer.lines(onWarning), signal);
  } finally {
    await snapshot.close();
  }
}
