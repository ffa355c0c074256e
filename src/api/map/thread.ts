// What a thread runs that resolves chunks of a table.
import { openChunkEnvironment } from '../run/chunk-environment.js';
import { withDeadline } from '../run/context.js';
import type { Environment } from '../run/environment.js';
import { type Reply, replyWith } from '../threads/reply.js';
import type { Chunk, ChunkAnswer, ChunkOptions } from './chunk.js';
import { ChunkResolver } from './resolver.js';

export interface ChunkTask {
  /** The same for all chunks with these options, which then share an environment. */
  run: string;
  options: Omit<ChunkOptions, 'signal' | 'onWarning' | 'onProgress' | 'onDiscovery'>;
  chunk: Chunk;
}

/** A run that has sent no chunk for this long is taken to be over. */
const IDLE_MS = 10_000;

/** By run. A worker's thread may serve several in turn. */
const open = new Map<string, { environment: Environment; resolver: ChunkResolver; idle?: NodeJS.Timeout }>();
const warnings: string[] = [];

function close(run: string): void {
  open
    .get(run)
    ?.environment.close()
    .catch(() => {});
  open.delete(run);
}

function answer({ run, options, chunk }: ChunkTask): Promise<ChunkAnswer> {
  return withDeadline(options, async (signal) => {
    const whole = { ...options, signal, onWarning: (message: string) => void warnings.push(message) };
    const environment = open.get(run)?.environment ?? (await openChunkEnvironment(whole, signal));
    const resolver = open.get(run)?.resolver ?? new ChunkResolver(environment, whole);
    open.set(run, { environment, resolver });
    // It may have been stopped while it was opening its sources.
    if (signal.aborted) close(run);
    return resolver.answer(chunk, whole);
  });
}

export default async function runTask(task: ChunkTask): Promise<Reply<ChunkAnswer>> {
  clearTimeout(open.get(task.run)?.idle);
  try {
    return await replyWith(() => answer(task), warnings);
  } finally {
    const kept = open.get(task.run);
    if (kept) kept.idle = setTimeout(close, IDLE_MS, task.run);
  }
}
