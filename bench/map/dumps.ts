import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { filesIn } from '../../src/api/map/fingerprint.js';
import { openSnapshot } from '../../src/closure/snapshot.js';
import { isHttp } from '../../src/rdf/iri.js';
import { markdownTable, mebibytes } from '../support/markdown.js';
import { samelive } from './tables.js';

const ROWS = 1_000_000;

/** Times `map` and a curated export over the index of real dumps, whose IRIs have titles and many spellings. */
export async function measureDumps(dumps: string, folder: string): Promise<void> {
  const [index, list, output] = ['dumps', 'members.txt', 'members.tsv'].map((name) => join(folder, name));
  const files = await filesIn(dumps);
  const build = await samelive(['index', 'build', index, ...files]);
  const snapshot = await openSnapshot(index);
  // Terms are stored by their hashes, so the first of them are a random sample. Sorting takes them out of that order.
  const iris = [...snapshot.termsIn()].filter(isHttp).slice(0, ROWS).sort();
  await snapshot.close();
  await writeFile(list, iris.join('\n'));
  const raw = await samelive(['index', 'lookup', index, '--seeds', '-', '--format', 'tsv'], { input: list });
  const mapped = await samelive(['map', list, '--to', 'gnd', '--index', index, '--output', output]);
  const exported = await samelive(['index', 'export', index, '--what', 'kernel', '--policy', 'balanced']);
  const cases = [
    [`\`map\` of ${iris.length} IRIs`, mapped, raw],
    ['Curated export', exported, build],
  ] as const;
  const table = cases.map(([name, run, baseline]) => [
    name,
    ...[run.seconds, baseline.seconds, run.seconds / baseline.seconds].map((number) => number.toFixed(1)),
    mebibytes(run.peakMemoryBytes),
  ]);
  console.log(`${markdownTable(['Over real dumps', 'Seconds', 'Baseline, s', 'Ratio', 'Peak MiB'], table)}\n`);
}
