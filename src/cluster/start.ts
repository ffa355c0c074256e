import { UsageError } from '../errors.js';

export const DEFAULT_CONCURRENCY = 32;

export interface WorkerOptions {
  /** The Redis that coordinators put their requests in. Example: `redis://127.0.0.1:6379`. */
  redis: string;
  /** The most requests under way at once, over all hosts. Default: 32. */
  concurrency?: number;
  /** Hears when Redis goes away, and of jobs that could not be read. */
  onWarning?: (message: string) => void;
  /** Aborting stops the worker, as `close` does. */
  signal?: AbortSignal;
}

export interface RunningWorker {
  /** Takes no more jobs, gives those under way five seconds, and leaves the rest to other workers. */
  close(): Promise<void>;
}

/** Sends requests for every `resolve` and `serve` that uses the same Redis. Rejects if Redis cannot be reached. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { concurrency = DEFAULT_CONCURRENCY } = options;
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw new UsageError('concurrency must be a whole number above 0');
  }
  return (await import('./worker.js')).openWorker({ ...options, concurrency });
}
