import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IndexSnapshot } from '../../closure/types.js';
import { inBlocks } from '../../closure/use/batches.js';
import type { Triple } from '../../closure/use/judging.js';
import type { ExportWriter } from '../../report/closure/export.js';
import { onAbort } from '../../util/abort.js';
import type { Warn } from '../../util/errors.js';
import { Spool } from '../../util/spool.js';
import { TemporaryFile } from '../../util/temporary-file.js';
import { checkPolicy } from '../index-policy.js';
import { countThreads } from '../threads/count.js';
import { inOrder } from '../threads/in-order.js';
import { ThreadPool } from '../threads/pool.js';
import { answerIn } from '../threads/reply.js';
import { digestOf, type RangeOptions, type RangeOrder, RangeWorker } from './ranges.js';
import { relatedIn } from './respelled.js';
import type { RangeTask } from './thread.js';

const TERMS_PER_RANGE = 15_000;
/** Starting a thread costs about as much as judging half this many terms. */
const TERMS_PER_THREAD = 100_000;

export interface CuratedExport extends RangeOptions {
  threads?: number;
  /** The terms in a range, on average. */
  chunkSize?: number;
  onWarning?: Warn;
}

function shared(text: string): Uint8Array {
  const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(text)));
  bytes.write(text);
  return bytes;
}

/** Judges every set of a snapshot, and yields what `RangeWorker` gives for each range of addresses in turn. */
async function* judgeRanges(
  directory: string,
  snapshot: IndexSnapshot,
  { policy, authorities, what, format, prefer, signal, threads: wanted, chunkSize = TERMS_PER_RANGE }: CuratedExport,
): AsyncGenerator<string[]> {
  checkPolicy(policy);
  const ranges = snapshot.ranges(chunkSize);
  const threads = await countThreads(snapshot.counts.terms / TERMS_PER_THREAD, authorities ?? [], wanted);
  const pool = threads > 1 ? new ThreadPool<RangeTask, string[] | undefined>('export', threads) : undefined;
  const task = { directory, digest: digestOf(snapshot), options: { policy, authorities, what, format, prefer } };
  const local = new RangeWorker(snapshot, { ...task.options, signal });
  const workOn = (orders: RangeOrder[], on: typeof pool): AsyncGenerator<string[]> =>
    inOrder(
      orders,
      () => (on ? 2 * threads : 1),
      async (order) => {
        await nextTurn();
        signal?.throwIfAborted();
        return (on && answerIn(await on.run({ ...task, order }))) ?? local.work(order);
      },
    );

  const stopListening = onAbort(signal, () => pool?.close());
  try {
    const listings = ranges.map((range): RangeOrder => ({ step: 'list', range }));
    const related = await relatedIn(workOn(listings, pool));
    const respelled = related && shared(JSON.stringify(related));
    const orders = ranges.map((range): RangeOrder => ({ step: 'judge', range, respelled }));
    // Without the list, each range depends on those before it.
    yield* workOn(orders, respelled && pool);
  } catch (error) {
    // Threads that were ended fail with errors of their own.
    throw signal?.aborted ? signal.reason : error;
  } finally {
    stopListening();
    await pool?.close();
  }
}

/** Yields the export of the sets that a policy leaves, in blocks of text. */
export async function* exportCurated(
  directory: string,
  snapshot: IndexSnapshot,
  writer: ExportWriter,
  options: CuratedExport,
): AsyncGenerator<string> {
  const ranges = judgeRanges(directory, snapshot, options);
  if (options.format === 'sssom') return yield* exportSssom(ranges, writer, options);
  const { head, separator, tail } = writer.frame;
  let isFirst = true;
  for await (const texts of ranges) {
    options.signal?.throwIfAborted();
    if (texts.length === 0) continue;
    yield (isFirst ? head : separator) + texts.join(separator);
    isFirst = false;
  }
  if (isFirst && head !== '') yield head;
  if (tail !== '') yield tail;
}

/** The head of an SSSOM file lists the prefixes of all its rows, so these wait in a temporary file. */
async function* exportSssom(
  ranges: AsyncIterable<string[]>,
  writer: ExportWriter,
  { onWarning, signal }: CuratedExport,
): AsyncGenerator<string> {
  const temporary = new TemporaryFile();
  try {
    const spool = new Spool<Triple>(temporary);
    for await (const texts of ranges) for (const json of texts) spool.addBatch(json);
    const lines = writer.sssom(() => spool.rows(), onWarning);
    yield* inBlocks(lines, signal);
  } finally {
    temporary.close();
  }
}
