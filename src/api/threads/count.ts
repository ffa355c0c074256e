import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { UsageError } from '../../util/errors.js';

/** Each thread holds its own copy of the files that it reads, so together they read no more than this unasked. */
const MAX_COPIED_BYTES = 64 * 2 ** 20;

export function checkThreads(threads = 1): void {
  if (!Number.isInteger(threads) || threads < 1) throw new UsageError('threads must be a whole number above 0');
}

/**
 * The number of threads for a job that is worth up to `useful` of them, and for which each reads `paths`. `wanted` is
 * the user's choice. With 1, the calling thread does the work.
 */
export async function countThreads(useful: number, paths: string[], wanted: number | undefined): Promise<number> {
  const files = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  // A pipe can be read only once.
  if (!files.every((file) => file?.isFile())) return 1;
  if (wanted !== undefined) return wanted;
  // A caller that is itself on a worker thread shares out the cores in its own way.
  if (!isMainThread) return 1;
  const bytes = files.reduce((sum, file) => sum + (file?.size ?? 0), 0);
  return Math.max(1, Math.floor(Math.min(availableParallelism(), useful, MAX_COPIED_BYTES / bytes)));
}
