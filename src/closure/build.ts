import { statSync } from 'node:fs';
import { InputError, UsageError } from '../errors.js';
import { buildFrom, memoryOf } from './build/pipeline.js';
import { asWriter } from './folder.js';
import { countsOf } from './layout/database.js';
import type { IndexChange, IndexOptions } from './options.js';
import { distinctSchema, Intake } from './scan/intake.js';

/** Less input than this is read before a thread could start. */
const SMALL_INPUT_BYTES = 1024 * 1024;

/** Refuses a missing file before any time is spent on the others. Returns their size, which for a pipe is unknown. */
export function checkFiles(files: string[], options: IndexOptions): number {
  memoryOf(options);
  if (files.length === 0) throw new UsageError('give at least one file');
  return files.reduce((bytes, file) => {
    const stats = file === '-' ? undefined : statSync(file, { throwIfNoEntry: false });
    if (file !== '-' && !stats) throw new InputError('no such file', { file });
    return bytes + (stats?.isFile() ? stats.size : Number.POSITIVE_INFINITY);
  }, 0);
}

/**
 * Builds the closure index of the `owl:sameAs` statements in `files`, where `-` is standard input. An index that is in
 * the folder already is replaced in one step, at the end.
 */
export async function buildIndex(directory: string, files: string[], options: IndexOptions = {}): Promise<IndexChange> {
  const isSmall = checkFiles(files, options) < SMALL_INPUT_BYTES;
  return asWriter(directory, options, async (writing) => {
    let totals = { links: 0, skipped: 0, repaired: 0 };
    const meta = await buildFrom(writing, options, isSmall, async (conveyor) => {
      const intake = new Intake(conveyor, options);
      await intake.read(files);
      totals = intake.totals;
      return { statements: totals.links, sources: intake.sources, schema: distinctSchema(intake.schema) };
    });
    return { read: totals.links, skipped: totals.skipped, repaired: totals.repaired, ...countsOf(meta) };
  });
}
