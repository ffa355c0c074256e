import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { generateLinks } from './serve/data.js';
import { measureLatency, measureMemory, measureThroughput, type Row, type Scale } from './serve/measures.js';
import { withBareRoute, withService } from './serve/servers.js';
import { type Benchmark, withTemporaryFolder } from './support/benchmark.js';
import { failureOf, runCommand } from './support/command.js';
import { describeMachine, markdownTable } from './support/markdown.js';

const FULL: Scale = { sets: 10_000, coldSeeds: 5000, roundSeconds: 1, mostGrowth: 3 };
const QUICK: Scale = { sets: 1000, coldSeeds: 1000, roundSeconds: 0.4, mostGrowth: 10 };
/** So small that the cache is full early, and what grows after that is a leak. */
const KILOBYTES_OF_CACHE_PER_SET = 1;

async function measure(folder: string, scale: Scale): Promise<Row[]> {
  const [links, index] = [join(folder, 'links.nt'), join(folder, 'index')];
  await writeFile(links, generateLinks(scale.sets));
  const failure = failureOf(await runCommand(['index', 'build', index, links]));
  if (failure) throw new Error(failure);
  console.error('Throughput and latency');
  const speeds = await withService(['--index', index, '--max-seeds', String(scale.coldSeeds)], async (url) => [
    ...(await withBareRoute((bareUrl) => measureThroughput(url, bareUrl, scale))),
    ...(await measureLatency(url, scale)),
  ]);
  console.error('Memory');
  const cacheSize = String((scale.sets * KILOBYTES_OF_CACHE_PER_SET) / 1000);
  const flags = ['--data', links, '--cache-size', cacheSize];
  return [...speeds, ...(await withService(flags, (url) => measureMemory(url, scale)))];
}

export const benchmark: Benchmark = {
  usage: '[--quick]',
  summary: "The service's throughput beside a bare route, its latency during a large run, and its memory over many.",
  async run(parameters) {
    const { values } = parseArgs({ args: parameters, options: { quick: { type: 'boolean' } } });
    const rows = await withTemporaryFolder((folder) => measure(folder, values.quick ? QUICK : FULL));
    const cells = rows.map(({ measure, result, target, isMet }) => [measure, result, target, isMet ? 'yes' : 'no']);
    console.log(`${markdownTable(['Measure', 'Result', 'Target', 'Met'], cells)}\n\n${describeMachine()}`);
    return rows.flatMap(({ measure, result, isMet }) => (isMet ? [] : `${measure}: ${result}`));
  },
};
