import { setImmediate as nextTurn } from 'node:timers/promises';
import type { IndexSnapshot } from '../../closure/types.js';
import type { CuratedSet } from '../../closure/use/judging.js';
import { MAX_LISTED, type Respelled } from '../../closure/use/relatives.js';
import { onAbort } from '../../util/abort.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { checkPolicy, type PolicyOptions } from '../index-policy.js';
import { countThreads } from '../threads/count.js';
import { inOrder } from '../threads/in-order.js';
import { ThreadPool } from '../threads/pool.js';
import { answerIn } from '../threads/reply.js';
import { digestOf, type RangeOrder, RangeWorker, type SetRow } from './ranges.js';
import type { RangeTask } from './thread.js';

const TERMS_PER_RANGE = 15_000;
/** Starting a thread costs about as much as judging half this many terms. */
const TERMS_PER_THREAD = 100_000;

export interface CuratedExport extends PolicyOptions {
  threads?: number;
  /** The terms in a range, on average. */
  chunkSize?: number;
}

function shared(text: string): Uint8Array {
  const bytes = Buffer.from(new SharedArrayBuffer(Buffer.byteLength(text)));
  bytes.write(text);
  return bytes;
}

/**
 * Judges every set of a snapshot into a temporary file, a range of addresses at a time. Gives the function that reads
 * them from there.
 */
export async function spoolCurated(
  directory: string,
  snapshot: IndexSnapshot,
  temporary: TemporaryFile,
  { policy, authorities, signal, threads: wanted, chunkSize = TERMS_PER_RANGE }: CuratedExport,
): Promise<() => Iterable<CuratedSet>> {
  checkPolicy(policy);
  const ranges = snapshot.ranges(chunkSize);
  const threads = await countThreads(snapshot.counts.terms / TERMS_PER_THREAD, authorities ?? [], wanted);
  const pool = threads > 1 ? new ThreadPool<RangeTask, string | undefined>('export', threads) : undefined;
  const task = { directory, digest: digestOf(snapshot), options: { policy, authorities } };
  const local = new RangeWorker(snapshot, { policy, authorities, signal });
  const workOn = (orders: RangeOrder[], on: typeof pool): AsyncGenerator<string> =>
    inOrder(
      orders,
      () => (on ? 2 * threads : 1),
      async (order) => {
        await nextTurn();
        signal?.throwIfAborted();
        return (on && answerIn(await on.run({ ...task, order }))) ?? local.work(order);
      },
    );

  async function listRespelled(): Promise<Uint8Array | undefined> {
    const all: Respelled[] = [];
    const orders = ranges.map((range): RangeOrder => ({ step: 'list', range }));
    for await (const json of workOn(orders, pool))
      for (const each of JSON.parse(json)) if (all.push(each) > MAX_LISTED) return undefined;
    return shared(JSON.stringify(all));
  }

  const spool = new Spool<SetRow>(temporary);
  const stopListening = onAbort(signal, () => pool?.close());
  try {
    const respelled = await listRespelled();
    const orders = ranges.map((range): RangeOrder => ({ step: 'judge', range, respelled }));
    // Without the list, each range depends on those before it.
    for await (const json of workOn(orders, respelled && pool)) spool.addBatch(json);
  } catch (error) {
    // Threads that were ended fail with errors of their own.
    throw signal?.aborted ? signal.reason : error;
  } finally {
    stopListening();
    await pool?.close();
  }
  return function* () {
    for (const rows of spool.batches())
      for (const row of rows) yield { id: row[0], predicate: row[1], members: row.slice(2) };
  };
}
