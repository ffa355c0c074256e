import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Chunking, chunksOf, type FileChunk, rowsIn } from '../../resolve/files/chunks.js';
import { ChunkSources, StoredGroups } from '../../resolve/files/sources.js';
import type { FileState } from '../../resolve/files/spooled-file.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { TextSet } from '../../util/text-table.js';
import type { Environment } from '../run/environment.js';
import { countThreads } from '../threads/count.js';
import { inOrder } from '../threads/in-order.js';
import { answerIn } from '../threads/reply.js';
import { type JudgedChunk, type JudgeOptions, judgeChunk, type Sharing } from './judge.js';
import type { FileTask } from './thread.js';

/** Starting a thread costs about as much as judging half this many statements. */
const STATEMENTS_PER_THREAD = 50_000;

/** The files of a run, once they are read. */
export interface ReadFiles {
  environment: Environment;
  options: JudgeOptions & { threads?: number };
  files: FileState[];
  temporary: TemporaryFile;
}

export async function judgeHere({ environment, options, files }: ReadFiles, chunk: FileChunk): Promise<JudgedChunk> {
  await nextTurn();
  const sources = new ChunkSources(files, environment.plan.registry, rowsIn(chunk));
  return judgeChunk(environment, sources, { ...options, loadedDecisions: chunk.decisions });
}

/** Judges chunks that nothing can join, since the files are the only sources. */
export async function* judgeApart(read: ReadFiles, chunking: Chunking): AsyncGenerator<JudgedChunk> {
  const { authorities = [], predicates, content, policy, maxIris, deadline, endsAt, purpose } = read.options;
  const chunks = chunksOf(chunking, read.temporary, read.options.loadedDecisions);
  const wanted = await countThreads(chunking.groups.size / STATEMENTS_PER_THREAD, authorities, read.options.threads);
  const threads = Math.min(wanted, chunking.ends.length);
  if (threads === 1) {
    for await (const chunk of chunks) yield await judgeHere(read, chunk);
    return;
  }
  const pool = new (await import('../threads/pool.js')).ThreadPool<FileTask, JudgedChunk>('files', threads);
  const sources = { authorities, predicates, content, hasOwnFiles: true, cacheDirectory: false } as const;
  const options = { ...sources, policy, maxIris, deadline, endsAt, purpose };
  const judge = async (chunk: FileChunk): Promise<JudgedChunk> =>
    answerIn(await pool.run({ options, files: read.files, chunk }));
  try {
    yield* inOrder(chunks, () => 2 * threads, judge);
  } finally {
    await pool.close();
  }
}

/** A run deals with all that it meets, except that a run that was cut short leaves later chunks their own IRIs. */
function sharingOf(chunking: Chunking, chunk: number, done: TextSet): Sharing {
  const isForLater = (iri: string): boolean => (chunking.chunkOf(chunking.groups.groupOf(iri)) ?? chunk) > chunk;
  return {
    isDone: (iri) => done.has(iri),
    claim({ graph, incompleteBecause }) {
      const own = graph.nodes.map(
        ({ iri, isAsked }) => ((isAsked && incompleteBecause.length === 0) || !isForLater(iri)) && done.add(iri),
      );
      return (node) => own[node];
    },
  };
}

/** Searches the other sources from each chunk in turn. A set that several chunks lead to is judged with the first. */
export async function* judgeBySearch(read: ReadFiles, chunking: Chunking): AsyncGenerator<JudgedChunk> {
  const { environment, options, files, temporary } = read;
  const stored = await StoredGroups.of(chunking, temporary);
  const done = new TextSet();
  for (const chunk of chunking.ends.keys()) {
    const sources = stored.sourcesFor(chunk, files, environment.plan.registry);
    yield await judgeChunk(environment, sources, options, sharingOf(chunking, chunk, done));
  }
}
