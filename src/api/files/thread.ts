// What a thread runs that judges chunks of files. It serves one run.
import { type FileChunk, rowsIn } from '../../resolve/files/chunks.js';
import { ChunkSources } from '../../resolve/files/sources.js';
import type { FileState } from '../../resolve/files/spooled-file.js';
import { withDeadline } from '../run/context.js';
import { type Environment, openEnvironment } from '../run/environment.js';
import { type Reply, replyWith } from '../threads/reply.js';
import { type JudgedChunk, type JudgeOptions, judgeChunk } from './judge.js';

export interface FileTask {
  options: Omit<JudgeOptions, 'signal' | 'onWarning' | 'onProgress' | 'onDiscovery'>;
  files: FileState[];
  chunk: FileChunk;
}

/** It has no source, and so nothing to close. */
let environment: Environment | undefined;

export default function runTask({ options, files, chunk }: FileTask): Promise<Reply<JudgedChunk>> {
  return replyWith(() =>
    withDeadline(options, async (signal) => {
      environment ??= await openEnvironment(options);
      const sources = new ChunkSources(files, environment.plan.registry, rowsIn(chunk));
      return judgeChunk(environment, sources, { ...options, signal, loadedDecisions: chunk.decisions });
    }),
  );
}
