import { stat } from 'node:fs/promises';
import { isHttp } from '../../../rdf/iri.js';
import { InputError } from '../../../util/errors.js';
import { filesIn, hashOf, identify } from '../fingerprint.js';

const SAMPLED_TERMS = 1000;

export const FILE_OPTIONS = ['data', 'indexes', 'authorities', 'rules', 'decisions'] as const;
export type FileOption = (typeof FILE_OPTIONS)[number];

/** A file or folder that an option names. Copies have the same digest, wherever they are. */
export interface NamedFile {
  option: FileOption;
  path: string;
  digest: string;
}

export function flagOf(option: FileOption): string {
  return option === 'indexes' ? '--index' : `--${option}`;
}

/** An index is too large to hash, so it is known by its counts, its list of dumps, and a sample of its terms. */
async function digestOfIndex(folder: string): Promise<string> {
  const snapshot = await (await import('../../../closure/snapshot.js')).openSnapshot(folder);
  try {
    const sample = [];
    for (const entry of snapshot.scanTerms()) if (sample.push(entry) === SAMPLED_TERMS) break;
    return hashOf([snapshot.summary, snapshot.vetoes, sample]);
  } finally {
    await snapshot.close();
  }
}

async function digestOf(option: FileOption, path: string): Promise<string> {
  if (option === 'indexes') return digestOfIndex(path);
  const found = await stat(path).catch(() => undefined);
  if (option === 'rules' && found?.isDirectory()) return hashOf(await Promise.all((await filesIn(path)).map(identify)));
  if (option !== 'rules' && found?.isFile()) return identify(path);
  const kind = option === 'rules' ? 'folder' : 'regular file';
  throw new InputError(found ? `with workers, ${flagOf(option)} must be a ${kind}` : `no such ${kind}`, { file: path });
}

/** The local files that some options name, as they are now. */
export function namedFiles(options: Partial<Record<FileOption, string | string[]>>): Promise<NamedFile[]> {
  return Promise.all(
    FILE_OPTIONS.flatMap((option) =>
      [options[option] ?? []]
        .flat()
        .filter((path) => !isHttp(path))
        .map(async (path) => ({ option, path, digest: await digestOf(option, path) })),
    ),
  );
}
