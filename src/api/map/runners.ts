import { onAbort } from '../../util/abort.js';
import { hasOnlyLocalSources, openChunkEnvironment } from '../run/chunk-environment.js';
import type { Environment } from '../run/environment.js';
import { countThreads } from '../threads/count.js';
import { answerIn } from '../threads/reply.js';
import type { ChunkAnswer, ChunkOptions, ChunkRunner } from './chunk.js';
import type { MapOptions } from './options.js';
import { ChunkResolver } from './resolver.js';
import type { ChunkTask } from './thread.js';

/** Starting a thread costs about as much as resolving half this many rows. */
const ROWS_PER_THREAD = 10_000;

/** The number of threads for a table. With 1, the calling thread does the work. */
export async function threadsFor(rows: number, options: Omit<MapOptions, 'to' | 'output'>): Promise<number> {
  const { data = [], authorities = [], decisions = [], threads } = options;
  // The limits for each host are kept in one thread, and waiting for endpoints takes no core.
  if (!hasOnlyLocalSources({ ...options, onProgress: undefined })) return 1;
  return countThreads(rows / ROWS_PER_THREAD, [data, authorities, decisions].flat(), threads);
}

export function inThisThread(environment: Environment, options: ChunkOptions): ChunkRunner {
  const resolver = new ChunkResolver(environment, options);
  return { capacity: 1, answer: (chunk) => resolver.answer(chunk, options), close: environment.close };
}

/** Threads keep to the deadline themselves, and give what they have found. `interrupt` ends them at once. */
async function onThreads(threads: number, options: ChunkOptions, interrupt?: AbortSignal): Promise<ChunkRunner> {
  const { ThreadPool } = await import('../threads/pool.js');
  const { to, data, indexes, authorities, predicates, content, policy, rules, decisions, maxIris, provenanceFormat } =
    options;
  const sources = { data, indexes, authorities, predicates, content, cacheDirectory: false } as const;
  const limits = { maxIris, rows: options.rows, deadline: options.deadline, endsAt: options.endsAt };
  const task: Omit<ChunkTask, 'chunk'> = {
    run: '',
    options: { to, policy, rules, decisions, provenanceFormat, ...sources, ...limits },
  };
  const pool = new ThreadPool<ChunkTask, ChunkAnswer>('map', threads);
  const close = (): Promise<void> => {
    stopListening();
    return pool.close();
  };
  const stopListening = onAbort(interrupt, close);
  return {
    // Each thread has its next chunk waiting.
    capacity: 2 * threads,
    answer: async (chunk) => answerIn(await pool.run({ ...task, chunk }), options.onWarning),
    close,
  };
}

/** Chooses where the chunks of a table are resolved. `run` has the signal that also aborts at the deadline. */
export async function openRunner(rows: number, options: MapOptions, run: ChunkOptions): Promise<ChunkRunner> {
  if (options.redis !== undefined && options.replay === undefined)
    return (await import('./workers/coordinator.js')).onWorkers(options.redis, run);
  const threads = await threadsFor(rows, options);
  return threads > 1
    ? onThreads(threads, run, options.signal)
    : inThisThread(await openChunkEnvironment(run, run.signal), run);
}
