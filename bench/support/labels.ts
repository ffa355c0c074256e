import { readFile } from 'node:fs/promises';

/** The entity that each term names, or `unknown` where the labellers could not tell. */
export type Labels = Map<string, string>;

export interface Score {
  right: number;
  wrong: number;
  unknown: number;
}

/** Reads a TSV file with a header line and the columns term and entity. */
export async function readLabels(file: string): Promise<Labels> {
  const rows = (await readFile(file, 'utf8')).split(/\r?\n/).slice(1).filter(Boolean);
  return new Map(rows.map((row) => row.split('\t')).map(([term, entity]) => [term, entity]));
}

/** Counts the members that name the seed's entity, another entity, or none that is known. */
export function score(members: string[], seed: string, labels: Labels): Score {
  const counts = { right: 0, wrong: 0, unknown: 0 };
  for (const member of members) {
    const entity = labels.get(member) ?? 'unknown';
    if (entity === 'unknown') counts.unknown++;
    else if (entity === labels.get(seed)) counts.right++;
    else counts.wrong++;
  }
  return counts;
}
