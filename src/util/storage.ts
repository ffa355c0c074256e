import { randomUUID } from 'node:crypto';
import { access, constants, mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from './errors.js';

/** Throws if a file cannot be written at this path, so that a command can fail before its work rather than after. */
export async function checkWritable(path: string): Promise<void> {
  const fail = (problem: string): never => {
    throw new InputError(`cannot write it: ${problem}`, { file: path });
  };
  if ((await stat(path).catch(() => undefined))?.isDirectory()) fail('it is a folder');
  await access(dirname(path), constants.W_OK).catch(() => fail('its folder is missing or read-only'));
}

/**
 * Replaces a file in one step: the content is written beside it, flushed to disk, and renamed over it. So no reader
 * sees half of it, even after a crash or a power cut.
 */
export async function writeAtomically(
  path: string,
  content: string | Iterable<string> | AsyncIterable<string | Buffer>,
  mode?: number,
): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(draft, content, { mode, flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
