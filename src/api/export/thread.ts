// What a thread runs that works on ranges of an index. It serves one export.
import { openSnapshot } from '../../closure/snapshot.js';
import { type Reply, replyWith } from '../threads/reply.js';
import { digestOf, type RangeOptions, type RangeOrder, RangeWorker } from './ranges.js';

export interface RangeTask {
  directory: string;
  /** That of the snapshot that is being exported. */
  digest: string;
  options: Omit<RangeOptions, 'signal'>;
  order: RangeOrder;
}

let opening: Promise<RangeWorker | undefined> | undefined;

async function open({ directory, digest, options }: RangeTask): Promise<RangeWorker | undefined> {
  const snapshot = await openSnapshot(directory);
  if (digestOf(snapshot) === digest) return new RangeWorker(snapshot, options);
  await snapshot.close();
  return undefined;
}

/** Its answer is `undefined` if the index changed before this thread could open it. */
export default function runTask(task: RangeTask): Promise<Reply<string[] | undefined>> {
  opening ??= open(task).catch(() => undefined);
  return replyWith(async () => (await opening)?.work(task.order));
}
