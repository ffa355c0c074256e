import { describe, it, onTestFinished } from 'vitest';
import { hasRedis, REDIS_MISSING, startRedis, startWorkerProcess } from '../../bench/support/redis.js';
import { connect, readAddress } from '../../src/cluster/connection.js';
import { startWorker } from '../../src/index.js';

/** `describe` for tests that need Redis. Without it they are skipped, except under CI, where that is a failure. */
export function describeWithRedis(name: string, body: () => void): void {
  if (hasRedis()) {
    describe(name, body);
  } else if (process.env.CI) {
    it(name, () => {
      throw new Error(REDIS_MISSING);
    });
  } else {
    console.warn(`Skipping "${name}": ${REDIS_MISSING}`);
    describe.skip(name, body);
  }
}

/** A Redis of the test's own, with `workers` workers in this process. */
export async function cluster(workers: number, options: Parameters<typeof startRedis>[0] = {}) {
  const redis = await startRedis(options);
  onTestFinished(redis.close);
  for (let started = 0; started < workers; started++) onTestFinished((await startWorker({ redis: redis.url })).close);
  return redis;
}

export async function workerProcess(...parameters: Parameters<typeof startWorkerProcess>) {
  const worker = await startWorkerProcess(...parameters);
  onTestFinished(async () => void (await worker.stop()));
  return worker;
}

export async function connection(url: string) {
  const redis = await connect(readAddress(url));
  onTestFinished(() => redis.disconnect());
  return redis;
}

/** A promise that the test settles itself, to hold an endpoint's answer or to hear of a request. */
export function latch() {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
