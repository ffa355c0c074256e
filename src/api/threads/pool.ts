import { Tinypool } from 'tinypool';
import { packagePath } from '../../util/installation.js';
import type { Reply } from './reply.js';

/** Threads that have had no task for this long are ended, which gives their memory back. */
const IDLE_MS = 60_000;

/** Threads that each do one task at a time. They are started when they are first needed. */
export class ThreadPool<Task, Answer> {
  readonly #pool: Tinypool;
  #closed?: Promise<void>;

  /** The tasks go to the default export of `api/FOLDER/thread.ts`. */
  constructor(folder: 'map' | 'files' | 'export', threads: number) {
    this.#pool = new Tinypool({
      filename: packagePath('dist', 'api', folder, 'thread.js'),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_MS,
      execArgv: [],
      // An idle thread must run its timers and keep up its connections.
      useAtomics: false,
    });
    // A thread that fails between tasks costs none, and is replaced.
    this.#pool.on('error', () => {});
  }

  /** Aborting ends the task's thread, even in the middle of a rule. */
  async run(task: Task, signal?: AbortSignal): Promise<Reply<Answer>> {
    // A pool that was closed would start threads again.
    if (this.#closed) throw new Error('the run is over');
    return this.#pool.run(task, { signal });
  }

  close(): Promise<void> {
    this.#closed ??= this.#pool.destroy();
    return this.#closed;
  }
}
