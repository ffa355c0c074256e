import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Benchmark, inputPath, UsageError, withTemporaryFolder } from './support/benchmark.js';
import { listCatalogs } from './support/catalogs.js';
import { failureOf } from './support/command.js';
import { type Labels, readLabels, score } from './support/labels.js';
import { startLinkServers } from './support/link-servers.js';
import { type Cell, describeMachine, markdownTable, mebibytes } from './support/markdown.js';
import { type Endpoints, type Resolution, resolveLive, resolveReplayed } from './support/resolution.js';
import { hasVirtuoso, startVirtuoso, VIRTUOSO_MISSING } from './support/virtuoso.js';

const SEED = 'http://dbpedia.org/resource/Barack_Obama';
/** Every labelled IRI of the graph is connected to the seed, so plain closure must return them all. */
const CLOSURE = { right: 260, wrong: 78 };
const HEADER = [
  'Source',
  'Policy',
  'Right',
  'Wrong',
  'Unknown',
  'Complete',
  'Seconds',
  'Requests',
  'Peak MiB',
  'Replay',
];
const PUBLISHED: Cell[] = ['The SameLive paper, on the live web of 2021', '`paper`', 105, 0];

interface Measurement {
  source: string;
  policy: string;
  live: Resolution & { requests: number };
  replay: Resolution;
}

/** Resolves under each policy, stops the servers, and only then replays. */
function measure(
  source: string,
  servers: Endpoints & { close(): Promise<void> },
  policies: string[],
): Promise<Measurement[]> {
  return withTemporaryFolder(async (folder) => {
    const recorded = new Map<string, Measurement['live']>();
    try {
      for (const policy of policies) {
        console.error(`${source}, --policy ${policy}…`);
        recorded.set(policy, await resolveLive(SEED, servers, ['--policy', policy, '--record', join(folder, policy)]));
      }
    } finally {
      await servers.close();
    }
    const measurements: Measurement[] = [];
    for (const [policy, live] of recorded) {
      const replay = await resolveReplayed(SEED, join(folder, policy), ['--policy', policy]);
      measurements.push({ source, policy, live, replay });
    }
    return measurements;
  });
}

function rowOf({ source, policy, live, replay }: Measurement, labels: Labels): Cell[] {
  if (failureOf(live)) return [source, `\`${policy}\``, 'failed'];
  const { right, wrong, unknown } = score(live.members, SEED, labels);
  const cost = [live.seconds.toFixed(1), live.requests, mebibytes(live.peakMemoryBytes)];
  const replayed = replay.stdout === live.stdout ? `identical, ${replay.seconds.toFixed(1)} s` : 'differs';
  return [source, `\`${policy}\``, right, wrong, unknown, live.complete ? 'yes' : 'no', ...cost, replayed];
}

function failuresOf({ policy, live, replay }: Measurement, labels: Labels): string[] {
  const failure = failureOf(live);
  if (failure) return [failure];
  const failures: string[] = [];
  const { right, wrong } = score(live.members, SEED, labels);
  if (policy === 'none' && (right !== CLOSURE.right || wrong !== CLOSURE.wrong)) {
    failures.push(`${right} right and ${wrong} wrong, not ${CLOSURE.right} and ${CLOSURE.wrong}`);
  }
  const replayFailure = failureOf(replay);
  if (replayFailure) failures.push(`in the replay, ${replayFailure}`);
  else if (replay.stdout !== live.stdout) failures.push('the replay gave another answer');
  return failures;
}

function readParameters(parameters: string[]): { data: string; delayMilliseconds: number } {
  const options = { delay: { type: 'string', default: '0' } } as const;
  const { values, positionals } = parseArgs({ args: parameters, options, allowPositionals: true });
  if (positionals.length !== 1) throw new UsageError('Name the folder that holds data/obama and data/catalogs.');
  if (!/^\d+$/.test(values.delay)) throw new UsageError('--delay takes a whole number of milliseconds.');
  return { data: inputPath(positionals[0], 'data'), delayMilliseconds: Number(values.delay) };
}

async function run(parameters: string[]): Promise<string[]> {
  const { data, delayMilliseconds } = readParameters(parameters);
  const ntriples = await readFile(inputPath(data, 'obama', 'links.nt'), 'utf8');
  const labels = await readLabels(inputPath(data, 'obama', 'labels.tsv'));
  const catalogFolder = inputPath(data, 'catalogs');
  const failures: string[] = [];

  const servers = await startLinkServers({ ntriples, delayMilliseconds });
  const measurements = await measure(`${servers.urls.length} loopback endpoints`, servers, ['none', 'paper']);
  if (hasVirtuoso()) {
    const virtuoso = await startVirtuoso({ nquads: ntriples });
    measurements.push(...(await measure('Virtuoso', { ...virtuoso, urls: [virtuoso.url] }, ['none', 'paper'])));
  } else {
    failures.push(VIRTUOSO_MISSING);
  }
  for (const measurement of measurements) {
    const name = `${measurement.source}, --policy ${measurement.policy}`;
    failures.push(...failuresOf(measurement, labels).map((failure) => `${name}: ${failure}`));
  }

  console.log(`${describeMachine()}. Loopback endpoints answer after ${delayMilliseconds} ms.\n`);
  console.log(markdownTable(HEADER, [...measurements.map((measurement) => rowOf(measurement, labels)), PUBLISHED]));
  const catalogs = await listCatalogs(catalogFolder);
  console.log(`\n${catalogs.table}`);
  return [...failures, ...catalogs.failures];
}

export const benchmark: Benchmark = {
  usage: 'FOLDER [--delay MILLISECONDS]',
  summary: 'Resolves Barack Obama over FOLDER/data/obama, live and replayed, and loads FOLDER/data/catalogs.',
  run,
};
