import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { linksOf, listOf, samelive, TO } from './map/tables.js';
import { type Benchmark, UsageError, withTemporaryFolder } from './support/benchmark.js';
import { failureOf, runCommand } from './support/command.js';
import { startLinkServers } from './support/link-servers.js';
import { describeMachine, markdownTable } from './support/markdown.js';
import { type RedisServer, type Started, startRedis, startWorkerProcess } from './support/redis.js';

const TARGETS = { cpuShare: 0.3, length: 1.3, requestsAfterKill: 0.5 };
const WORKERS = 2;
const KILLED_AT = 0.7;
/** The table that is mapped over endpoints. */
const SMALL = { rows: 2000, chunkSize: 50 };
const CHUNKS = SMALL.rows / SMALL.chunkSize;
const POLL_MS = 20;

interface Cluster {
  redis: RedisServer;
  /** Kills a worker, and starts another in its place. */
  replaceWorker(): Promise<void>;
}

async function withCluster<Result>(flags: string[], use: (cluster: Cluster) => Promise<Result>): Promise<Result> {
  const redis = await startRedis();
  const workers: Started[] = [];
  const add = async (): Promise<unknown> =>
    workers.push(await startWorkerProcess(redis.url, ['--threads', '1', ...flags]));
  try {
    while (workers.length < WORKERS) await add();
    return await use({
      redis,
      async replaceWorker() {
        await workers.shift()?.stop();
        await add();
      },
    });
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
    await redis.close();
  }
}

async function isSame(a: string, b: string): Promise<boolean> {
  return (await readFile(a)).equals(await readFile(b));
}

/** Maps a list over an index, alone and then with workers. */
async function measureShare(folder: string, rows: number): Promise<string[]> {
  const [links, index, list, own, shared] = ['links.nt', 'index', 'list.txt', 'own.tsv', 'shared.tsv'].map((name) =>
    join(folder, name),
  );
  await Promise.all([writeFile(links, linksOf(rows)), writeFile(list, listOf(rows))]);
  await samelive(['index', 'build', index, links]);
  const command = ['map', list, '--to', TO, '--index', index, '--output'];
  const alone = await samelive([...command, own]);
  const led = await withCluster(['--index', index], ({ redis }) =>
    samelive([...command, shared, '--redis', redis.url]),
  );
  const share = (led.cpuSeconds ?? Number.NaN) / (alone.cpuSeconds ?? Number.NaN);
  const length = led.seconds / alone.seconds;
  const table = [
    [
      "The command's CPU seconds",
      alone.cpuSeconds?.toFixed(1) ?? '',
      led.cpuSeconds?.toFixed(1) ?? '',
      share.toFixed(2),
      TARGETS.cpuShare,
    ],
    ['Seconds', alone.seconds.toFixed(1), led.seconds.toFixed(1), length.toFixed(2), TARGETS.length],
  ];
  console.log(
    `${markdownTable([`${rows} rows over an index`, 'Alone', `With ${WORKERS} workers`, 'Ratio', 'Target'], table)}\n`,
  );
  return [
    ...(share <= TARGETS.cpuShare ? [] : [`the coordinator takes ${share.toFixed(2)} of the CPU time`]),
    ...(length <= TARGETS.length ? [] : [`the run with workers takes ${length.toFixed(2)} times as long`]),
    ...((await isSame(own, shared)) ? [] : ['the workers give another table']),
  ];
}

/** Starts `map`, or resumes it. */
function startMap(command: string[], output: string) {
  let kill = (): void => {};
  let hasEnded = false;
  const ended = runCommand([...command, '--output', output, '--resume'], {
    onStart: (child) => {
      kill = () => child.kill('SIGKILL');
    },
  }).finally(() => {
    hasEnded = true;
  });
  const stored = async (): Promise<number> =>
    (await readdir(`${output}.resume`).catch(() => [])).filter((name) => /^chunk-\d+\.json$/.test(name)).length;
  return {
    stored,
    async reach(chunks: number): Promise<void> {
      while (!hasEnded && (await stored()) < chunks) await sleep(POLL_MS);
      if (hasEnded)
        throw new Error(failureOf(await ended) ?? `the run ended before it was disturbed at ${chunks} chunks`);
    },
    async kill(): Promise<void> {
      kill();
      await ended;
    },
    async finish(): Promise<void> {
      const failure = failureOf(await ended);
      if (failure) throw new Error(failure);
    },
  };
}

/** Kills a worker, the coordinator and Redis, in an order and at chunks that follow from the seed. Says what it did. */
async function disturb(command: string[], output: string, seed: number): Promise<string> {
  const victims = fc.shuffledSubarray(['a worker', 'the coordinator', 'Redis'], { minLength: 3 });
  const moments = fc.uniqueArray(fc.integer({ min: 1, max: CHUNKS * KILLED_AT }), { minLength: 3, maxLength: 3 });
  const [[order, chunks]] = fc.sample(fc.noBias(fc.tuple(victims, moments)), { seed, numRuns: 1 });
  chunks.sort((a, b) => a - b);
  await withCluster([], async ({ redis, replaceWorker }) => {
    const start = () => startMap([...command, '--redis', redis.url], output);
    let run = start();
    try {
      for (const [place, victim] of order.entries()) {
        await run.reach(chunks[place]);
        if (victim === 'a worker') await replaceWorker();
        else if (victim === 'Redis') await redis.kill().then(redis.revive);
        else {
          await run.kill();
          run = start();
          // A coordinator that finds no Redis when it starts gives up, so the next kill waits for its first chunk.
          await run.reach((await run.stored()) + 1);
        }
      }
      await run.finish();
    } finally {
      await run.kill();
    }
  });
  return order.map((victim, place) => `${victim} at ${chunks[place]}`).join(', ');
}

/** Maps a list over an endpoint: undisturbed, killed and resumed, and with workers under kills. */
async function measureKills(folder: string, seeds: number[]): Promise<string[]> {
  const [list, whole, resumed] = ['small.txt', 'whole.tsv', 'resumed.tsv'].map((name) => join(folder, name));
  await writeFile(list, listOf(SMALL.rows));
  const servers = await startLinkServers({ ntriples: [...linksOf(SMALL.rows)].join(''), delayMilliseconds: 20 });
  try {
    const sources = servers.urls.flatMap((url) => ['--endpoint', url]);
    const command = ['map', list, '--to', TO, ...sources, '--no-cache', '--chunk-size', String(SMALL.chunkSize)];
    await startMap(command, whole).finish();
    const all = await servers.requests();
    const first = startMap(command, resumed);
    await first.reach(CHUNKS * KILLED_AT);
    await first.kill();
    const before = await servers.requests();
    await startMap(command, resumed).finish();
    const again = (await servers.requests()) - before;
    const runs = [
      {
        name: `Alone, killed at ${CHUNKS * KILLED_AT}; the resumed run`,
        requests: again,
        isEqual: await isSame(whole, resumed),
      },
    ];
    for (const seed of seeds) {
      const [output, start] = [join(folder, `seed-${seed}.tsv`), await servers.requests()];
      const name = `Seed ${seed}: ${await disturb(command, output, seed)}`;
      runs.push({ name, requests: (await servers.requests()) - start, isEqual: await isSame(whole, output) });
    }
    const table = runs.map(({ name, requests, isEqual }) => [
      name,
      requests,
      (requests / all).toFixed(2),
      isEqual ? 'yes' : 'no',
    ]);
    console.log(
      markdownTable(
        [`${CHUNKS} chunks over an endpoint`, 'Requests', 'Ratio', 'Same bytes'],
        [['Undisturbed', all, '', ''], ...table],
      ),
    );
    return [
      ...(again <= TARGETS.requestsAfterKill * all ? [] : [`the resumed run sends ${again} requests of ${all}`]),
      ...runs.flatMap(({ name, isEqual }) => (isEqual ? [] : `the table differs: ${name}`)),
    ];
  } finally {
    await servers.close();
  }
}

export const benchmark: Benchmark = {
  usage: '[--only share|kills] [--rows N] [--seed N]…',
  summary: 'map with workers beside map alone, and with each of its processes killed. Needs redis-server.',
  run(parameters) {
    const options = {
      only: { type: 'string' },
      rows: { type: 'string', default: '1000000' },
      seed: { type: 'string', multiple: true },
    } as const;
    const { only, rows, seed = ['1'] } = parseArgs({ args: parameters, options }).values;
    if (only !== undefined && only !== 'share' && only !== 'kills')
      throw new UsageError('--only takes share or kills.');
    if (![rows, ...seed].every((text) => /^[1-9]\d*$/.test(text)))
      throw new UsageError('--rows and --seed take whole numbers.');
    console.log(`${describeMachine()}\n`);
    return withTemporaryFolder(async (folder) => [
      ...(only === 'kills' ? [] : await measureShare(folder, Number(rows))),
      ...(only === 'share' ? [] : await measureKills(folder, seed.map(Number))),
    ]);
  },
};
