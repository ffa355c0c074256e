import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerChunks } from '../../../src/api/map/workers/handler.js';
import { explain, startWorker, type WorkerOptions } from '../../../src/index.js';
import { acquireSlot } from '../../../src/sources/redis/host-slots.js';
import { openWorker } from '../../../src/sources/redis/worker.js';
import { indexOf } from '../../support/closure-index.js';
import { mapped } from '../../support/map.js';
import { cluster, connection, describeWithRedis, latch, workerProcess } from '../../support/redis.js';
import { endpoint, everythingIn, file, folder, iri, links } from '../../support/web.js';

const NUMBERS = [1, 2, 3, 4, 5, 6];
const LINKS = links(NUMBERS.map((n) => `a${n}>b${n}`).join(' '));
const TABLE = `iri\n${NUMBERS.map((n) => `${iri(`a${n}`)}\n`).join('')}`;

async function worker(options: WorkerOptions) {
  onTestFinished((await startWorker({ threads: 1, ...options })).close);
}

describeWithRedis('map with workers', () => {
  test('a worker uses its own copies of the files, and refuses a chunk that needs another', async () => {
    const { url: redis } = await cluster(0);
    const indexes = [await indexOf(links('a3>c3 c3>b3'))];
    await worker({ redis, indexes, data: [file('unasked.nt', LINKS), file('copy.nt', links('a1>b1'))] });
    const options = { indexes, data: [file('links.nt', links('a1>b1'))], chunkSize: 2, policy: 'balanced' as const };
    const alone = await mapped('a.csv', TABLE, options);
    expect(alone.summary.counts.b.found).toBe(2);
    expect(await mapped('a.csv', TABLE, { ...options, redis })).toEqual(alone);
    await expect(mapped('a.csv', TABLE, { redis, data: [file('copy.nt', links('a2>b2'))] })).rejects.toThrow(
      /refused a chunk: it has no file with the content of .*copy\.nt; give every worker a copy with --data/,
    );
  }, 60_000);

  test('workers give the provenance that the command alone writes', async () => {
    const { url: redis } = await cluster(0);
    await worker({ redis, data: [file('copy.nt', LINKS)] });
    const options = { data: [file('links.nt', LINKS)], chunkSize: 2 };
    const [alone, shared] = ['alone.nq', 'shared.nq'].map((name) => join(folder(), name));
    await mapped('a.csv', TABLE, { ...options, provenance: alone });
    await mapped('a.csv', TABLE, { ...options, provenance: shared, redis });
    const explained = await explain(iri('a5'), iri('b5'), { provenance: shared });
    expect(explained).toMatchObject({ verdict: 'same' });
    expect(explained).toEqual(await explain(iri('a5'), iri('b5'), { provenance: alone }));
  }, 60_000);

  test('keys and passwords stay out of Redis, and workers share the cache', async () => {
    const server = await cluster(0, { persists: true });
    const site = await endpoint(LINKS, (call) =>
      call.request.headers.authorization ? call.answer() : call.response.writeHead(401).end(),
    );
    const address = `${site.url.replace('//', '//ann:long-password@')}?apikey=a-long-secret-key`;
    await worker({ redis: server.url, endpoints: [address] });
    const options = { redis: server.url, data: [], endpoints: [address], cacheDirectory: undefined, maxAge: 60 };
    expect((await mapped('a.csv', TABLE, options)).summary.counts.b.found).toBe(6);
    const asked = site.queries.length;
    expect((await mapped('a.csv', TABLE, options)).summary.counts.b.found).toBe(6);
    expect(site.queries).toHaveLength(asked);
    await expect(
      mapped('a.csv', TABLE, { ...options, endpoints: [`${site.url}?token=another-secret`] }),
    ).rejects.toThrow(/lacks the login or key for .*token=redacted/);
    expect(everythingIn(server.folder)).toContain(iri('a6'));
    expect(everythingIn(server.folder)).not.toMatch(/long-password|secret-key|another-secret/);
  }, 60_000);

  test('another worker repeats the chunk of one that is killed', async () => {
    const { url: redis } = await cluster(0);
    const reached = latch();
    let isHeld = true;
    const site = await endpoint(LINKS, (call) =>
      isHeld && call.query.includes(iri('a4')) ? reached.open() : call.answer(),
    );
    const first = await workerProcess(redis, ['--threads', '1']);
    const options = { data: [], endpoints: [site.url], chunkSize: 2 };
    const disturbed = mapped('a.csv', TABLE, { ...options, redis });
    await reached.opened;
    await first.stop();
    isHeld = false;
    await worker({ redis });
    expect(await disturbed).toEqual(await mapped('a.csv', TABLE, options));
  }, 60_000);

  test('chunks on many threads together keep to the limit of a host', async () => {
    const { url: redis } = await cluster(0);
    let [open, most] = [0, 0];
    const site = await endpoint(LINKS, async (call) => {
      most = Math.max(most, ++open);
      await new Promise((done) => setTimeout(done, 30));
      open--;
      call.answer();
    });
    await worker({ redis, threads: 3 });
    const { summary } = await mapped('a.csv', TABLE, { redis, data: [], endpoints: [site.url], chunkSize: 2 });
    expect(summary.counts.b.found).toBe(6);
    expect(most).toBeLessThanOrEqual(2);
  }, 60_000);

  test("a catalog's time between requests binds all workers", async () => {
    const redis = await connection((await cluster(0)).url);
    expect(await acquireSlot(redis, 'host:80', 'first', 2, 60_000)).toHaveProperty('slot');
    expect(await acquireSlot(redis, 'host:80', 'second', 2, 60_000)).toHaveProperty('wait');
  });

  test('a chunk that always fails is reported in its rows, and the others are done', async () => {
    const { url: redis } = await cluster(0);
    const data = [file('links.nt', LINKS)];
    const chunks = new WorkerChunks({ redis, data }, 1);
    const answer = (payload, signal) =>
      JSON.stringify(payload).includes(iri('a2'))
        ? Promise.reject(new Error('out of memory'))
        : chunks.answer(payload, signal);
    onTestFinished(
      (await openWorker({ redis, concurrency: 1 }, { concurrency: 1, answer, close: () => chunks.close() })).close,
    );
    const { text, summary } = await mapped('a.csv', TABLE, { redis, data, chunkSize: 2 });
    expect(summary).toMatchObject({ complete: false, counts: { b: { found: 4, incomplete: 2 } } });
    expect(text).toMatch(/example\/2,,incomplete,.*it failed 3 times: out of memory/);
  }, 60_000);
});
