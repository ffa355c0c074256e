import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { withTemporaryFolder } from './benchmark.js';
import { type CommandRun, runCommand } from './command.js';

export interface Endpoints {
  urls: string[];
  requests(): Promise<number>;
}

export interface Resolution extends CommandRun {
  /** The seed's set; empty if the command failed. */
  members: string[];
  complete: boolean;
}

const Answer = z.object({
  complete: z.boolean(),
  sets: z.array(z.object({ seeds: z.array(z.string()), members: z.array(z.string()) })),
});

async function resolve(seed: string, flags: string[]): Promise<Resolution> {
  const run = await runCommand(['resolve', seed, '--format', 'json', ...flags]);
  if (run.exitCode !== 0) return { ...run, members: [], complete: false };
  const { complete, sets } = Answer.parse(JSON.parse(run.stdout));
  return { ...run, complete, members: sets.find(({ seeds }) => seeds.includes(seed))?.members ?? [] };
}

/** Resolves the seed with the endpoints as its catalog, and counts the requests that reach them. */
export function resolveLive(
  seed: string,
  endpoints: Endpoints,
  flags: string[],
): Promise<Resolution & { requests: number }> {
  return withTemporaryFolder(async (folder) => {
    const catalog = join(folder, 'endpoints.txt');
    await writeFile(catalog, `${endpoints.urls.join('\n')}\n`);
    const before = await endpoints.requests();
    const resolution = await resolve(seed, ['--catalog', catalog, ...flags]);
    return { ...resolution, requests: (await endpoints.requests()) - before };
  });
}

export function resolveReplayed(seed: string, recording: string, flags: string[]): Promise<Resolution> {
  return resolve(seed, ['--replay', recording, ...flags]);
}
