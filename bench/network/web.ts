import { mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type LinkServers, type LinkServersOptions, startLinkServers } from '../support/link-servers.js';
import { closureOf } from './closure.js';

/** Running endpoints, with the input files of a process that is to crawl them and the answer it should reach. */
export interface Web extends LinkServers {
  seeds: string[];
  closure: Set<string>;
  folder: string;
  catalogFile: string;
  seedsFile: string;
}

export async function writeList(folder: string, name: string, lines: string[]): Promise<string> {
  const file = join(folder, name);
  await writeFile(file, `${lines.join('\n')}\n`);
  return file;
}

export async function startWeb(parentFolder: string, seeds: string[], options: LinkServersOptions): Promise<Web> {
  const folder = await mkdtemp(join(parentFolder, 'web-'));
  const seedsFile = await writeList(folder, 'seeds.txt', seeds);
  const servers = await startLinkServers(options);
  const catalogFile = await writeList(folder, 'endpoints.txt', servers.urls);
  return { ...servers, seeds, closure: closureOf(seeds, options.ntriples), folder, catalogFile, seedsFile };
}
