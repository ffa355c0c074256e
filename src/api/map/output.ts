import { type FileHandle, mkdir, open, readdir, readFile, rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { z } from 'zod';
import { tryLock } from '../../closure/lock.js';
import { unique } from '../../util/collections.js';
import { codeOf, InputError, messageOf, UsageError, type Warn } from '../../util/errors.js';
import { writeAtomically } from '../../util/storage.js';
import type { ChunkAnswer } from './chunk.js';
import type { Fingerprint } from './fingerprint.js';

/** Where a mapped table goes, and what is kept of its chunks. */
export interface Output {
  chunkSize: number;
  /** What an earlier run found for a chunk. */
  recall(chunk: number): Promise<ChunkAnswer | undefined>;
  keep(chunk: number, answer: ChunkAnswer): Promise<void>;
  write(bytes: Uint8Array): Promise<void>;
  /** Puts the table in its place. The chunks are kept only if some rows are worth another try. */
  finish(isComplete: boolean): Promise<void>;
  close(): Promise<void>;
}

export interface FileOptions {
  fingerprint: Fingerprint;
  chunkSize: number;
  resume?: boolean;
  warn: Warn;
}

const FORMAT = { format: 'samelive-map', version: 1 } as const;
const OWN_FILE = /^(?:state\.json|chunk-\d+\.json|draft)(?:\.[\w-]+\.tmp)?$/;

const State = z.object({
  format: z.literal(FORMAT.format),
  version: z.literal(FORMAT.version),
  chunkSize: z.int().positive(),
  fingerprint: z.record(z.string(), z.string()),
});

export function streamOutput(stream: Writable, chunkSize: number): Output {
  const nothing = async (): Promise<undefined> => undefined;
  const write = (bytes: Uint8Array): Promise<void> =>
    new Promise((written, failed) => stream.write(bytes, (error) => (error ? failed(error) : written())));
  return { chunkSize, write, recall: nothing, keep: nothing, finish: nothing, close: nothing };
}

/** Throws an error of the file system as one that says how to go on. */
export function failToWrite(path: string, error: unknown): never {
  if (codeOf(error) === undefined) throw error;
  const isFull = codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';
  const problem = isFull ? 'the disk is full; make room' : `${messageOf(error)}; put that right`;
  throw new InputError(`cannot write it: ${problem}, and go on with --resume`, { file: path });
}

/** The JSON in a file: `undefined` if there is no such file, and `null` if it is damaged. */
async function readJson(path: string): Promise<unknown> {
  try {
    return JSON.parse(await readFile(path, 'utf8'));
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

async function clear(folder: string): Promise<void> {
  for (const name of await readdir(folder)) if (OWN_FILE.test(name)) await rm(join(folder, name));
}

/** Checks the state of an earlier run, or writes that of a new one. Gives the size of the chunks. */
async function begin(folder: string, { fingerprint, chunkSize, resume, warn }: FileOptions): Promise<number> {
  const file = join(folder, 'state.json');
  const stored = await readJson(file);
  if (!resume || stored === undefined) {
    if (resume) warn('there is nothing to resume, so this run starts at the first row');
    else if (stored !== undefined) warn(`starting again; --resume would have gone on from ${folder}`);
    await clear(folder);
    await writeAtomically(file, JSON.stringify({ ...FORMAT, chunkSize, fingerprint }));
    return chunkSize;
  }
  const advice = 'leave out --resume to start again';
  const { data: state } = State.safeParse(stored);
  if (!state) throw new InputError(`it is damaged, or from a later release of samelive; ${advice}`, { file });
  const changed = unique([...Object.keys(state.fingerprint), ...Object.keys(fingerprint)]).filter(
    (name) => state.fingerprint[name] !== fingerprint[name],
  );
  if (changed.length > 0) throw new UsageError(`cannot resume, because ${changed.join(' and ')} changed; ${advice}`);
  return state.chunkSize;
}

/**
 * Writes the table in the folder `PATH.resume`, beside the answers for each chunk, and moves it to `path` when it is
 * whole. A resumed run writes the table anew from those answers, so no half-written row has to be repaired.
 */
export async function fileOutput(path: string, options: FileOptions): Promise<Output> {
  const folder = `${path}.resume`;
  const [lock, draftPath] = [join(folder, 'lock'), join(folder, 'draft')];
  const chunkPath = (chunk: number): string => join(folder, `chunk-${chunk}.json`);
  const fail = (error: unknown): never => failToWrite(path, error);
  const isLocked = await mkdir(folder, { recursive: true })
    // The first try clears the lock of a run that was killed.
    .then(() => tryLock(lock) || tryLock(lock))
    .catch(fail);
  if (!isLocked) throw new InputError('another run is writing this file', { file: path });

  let draft: FileHandle | undefined;
  let hasChunks = options.resume === true;
  /** The chunks that are being stored. It is gone once the folder is closed, since others may still be answered. */
  let keeping: Promise<unknown> | undefined = Promise.resolve();
  async function close(): Promise<void> {
    const kept = keeping;
    keeping = undefined;
    await kept;
    await draft?.close();
    if (!hasChunks) await clear(folder);
    for (const each of [draftPath, lock]) await rm(each, { force: true });
    if ((await readdir(folder)).length === 0) await rmdir(folder);
  }
  try {
    const chunkSize = await begin(folder, options);
    const file = await open(draftPath, 'w');
    draft = file;
    return {
      chunkSize,
      close,
      recall: async (chunk) =>
        options.resume ? (((await readJson(chunkPath(chunk))) ?? undefined) as ChunkAnswer | undefined) : undefined,
      async keep(chunk, answer) {
        if (!keeping) return;
        const writing = writeAtomically(chunkPath(chunk), JSON.stringify(answer)).then(() => {
          hasChunks = true;
        }, fail);
        keeping = Promise.allSettled([keeping, writing]).then(() => {});
        await writing;
      },
      write: (bytes) => file.writeFile(bytes).catch(fail),
      async finish(isComplete) {
        await file.sync().catch(fail);
        await file.close();
        await rename(draftPath, path).catch(fail);
        hasChunks &&= !isComplete;
      },
    };
  } catch (error) {
    await close();
    return fail(error);
  }
}
