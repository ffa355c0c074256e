import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { failureOf, runCommand } from './command.js';
import { type Cell, markdownTable } from './markdown.js';

const Listing = z.array(z.object({ url: z.string() }));

/** Runs `catalog list` on every file in the folder. Each must load and hold an endpoint. */
export async function listCatalogs(folder: string): Promise<{ table: string; failures: string[] }> {
  const rows: Cell[][] = [];
  const failures: string[] = [];
  for (const name of (await readdir(folder)).sort()) {
    const run = await runCommand(['catalog', 'list', '--catalog', join(folder, name), '--format', 'json']);
    const failure = failureOf(run);
    const count = failure ? undefined : Listing.parse(JSON.parse(run.stdout)).length;
    if (!count) failures.push(`${name}: ${failure ?? 'no endpoint was found'}`);
    rows.push([name, count ?? 'failed', run.seconds.toFixed(1)]);
  }
  return { table: markdownTable(['Catalog', 'Endpoints', 'Seconds'], rows), failures };
}
