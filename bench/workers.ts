import { parseArgs } from 'node:util';
import type { Benchmark } from './support/benchmark.js';
import { failureOf, runCommand } from './support/command.js';
import { type LinkServers, startLinkServers } from './support/link-servers.js';
import { describeMachine, markdownTable } from './support/markdown.js';
import { type Started, startRedis, startWorkerProcess } from './support/redis.js';

const ENDPOINTS = 32;
const SEEDS = 40;
const BATCH_SIZE = 10;
const DELAY_MILLISECONDS = 500;
const CONCURRENCY = 4;
const TARGET = 3;

const iri = (site: number, thing: number): string => `http://site${site}.example/${thing}`;
const range = (length: number): number[] => Array.from({ length }, (_, place) => place);

/** Each seed is linked to its twin at the next site, so every endpoint holds a part of the answer. */
const PAIRS = range(SEEDS).map((thing) => [iri(thing % ENDPOINTS, thing), iri((thing + 1) % ENDPOINTS, thing)]);

/** With no workers, the command runs by itself. */
async function measure(servers: LinkServers, workers: number) {
  const redis = workers > 0 ? await startRedis() : undefined;
  const started: Started[] = [];
  try {
    while (redis && started.length < workers) {
      started.push(await startWorkerProcess(redis.url, ['--concurrency', String(CONCURRENCY)]));
    }
    const before = await servers.requests();
    const run = await runCommand([
      'resolve',
      ...PAIRS.map(([seed]) => seed),
      ...servers.urls.flatMap((url) => ['--endpoint', url]),
      ...['--batch-size', String(BATCH_SIZE), '--format', 'ntriples', '--require-complete'],
      ...(redis ? ['--redis', redis.url] : []),
    ]);
    return { ...run, workers, requests: (await servers.requests()) - before };
  } finally {
    await Promise.all(started.map((worker) => worker.stop()));
    await redis?.close();
  }
}

export const benchmark: Benchmark = {
  usage: '',
  summary: 'A latency-bound batch on 4 workers beside 1, at equal concurrency per worker. Needs redis-server.',
  async run(parameters) {
    parseArgs({ args: parameters });
    const ntriples = PAIRS.map(([a, b]) => `<${a}> <http://www.w3.org/2002/07/owl#sameAs> <${b}> .\n`).join('');
    const servers = await startLinkServers({ ntriples, delayMilliseconds: DELAY_MILLISECONDS });
    try {
      const runs = [await measure(servers, 1), await measure(servers, 4), await measure(servers, 0)];
      const [one, four, alone] = runs;
      const rows = runs.map(({ workers, requests, seconds, stdout }) => [
        workers || 'none (no Redis)',
        workers * CONCURRENCY || ENDPOINTS * 2,
        requests,
        seconds.toFixed(1),
        `${(one.seconds / seconds).toFixed(2)} ×`,
        stdout === alone.stdout ? 'yes' : 'no',
      ]);
      console.log(
        `${SEEDS} seeds in batches of ${BATCH_SIZE}, ${ENDPOINTS} endpoints that each take ${DELAY_MILLISECONDS} ms. ` +
          `${describeMachine()}.\n`,
      );
      console.log(markdownTable(['Workers', 'Most at once', 'Requests', 'Seconds', 'Speed', 'Same result'], rows));
      return [
        ...runs.flatMap((run) => failureOf(run) ?? []),
        ...(runs.every(({ stdout }) => stdout !== '' && stdout === alone.stdout) ? [] : ['the results differ']),
        ...(one.seconds / four.seconds >= TARGET ? [] : [`4 workers are less than ${TARGET} times as fast as 1`]),
      ];
    } finally {
      await servers.close();
    }
  },
};
