import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** What a module of bench/ exports as `benchmark`. */
export interface Benchmark {
  /** The arguments that follow the benchmark's name. */
  usage: string;
  summary: string;
  /** Prints Markdown to stdout and progress to stderr. Returns the requirements that were not met. */
  run(parameters: string[]): Promise<string[]>;
}

export class UsageError extends Error {}

/** The absolute path of an input, which must exist. */
export function inputPath(...parts: string[]): string {
  const path = resolve(...parts);
  if (!existsSync(path)) throw new UsageError(`${path} does not exist.`);
  return path;
}

export async function withTemporaryFolder<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'samelive-bench-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
