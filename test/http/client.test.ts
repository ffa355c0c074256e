import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { isPrivateAddress } from '../../src/http/address.js';
import { createHttpClient } from '../../src/http/client.js';
import { MAX_ANSWER_BYTES } from '../../src/http/limits.js';
import { backoff } from '../../src/http/throttling.js';
import { endpoint, file, links, run, server } from '../support/web.js';

afterEach(() => vi.unstubAllEnvs());

/** A client whose pauses take no time, and are listed. */
function client(options = {}) {
  const pauses: number[] = [];
  let now = Date.parse('2030-01-01T00:00:00Z');
  const sleep = async (milliseconds) => {
    pauses.push(milliseconds);
    now += milliseconds;
  };
  const { http, close } = createHttpClient(options, { now: () => now, sleep });
  onTestFinished(close);
  return { get: (url, trusted = true) => http({ url, trusted }), pauses };
}

describe('manners', () => {
  test.each([
    [2, ''],
    [1, '; <urn:samelive:maxConcurrentRequests> 1'],
  ])('a host gets %i requests at once', async (most, limit) => {
    let [open, peak] = [0, 0];
    const { origin } = await endpoint(links('a1>b1'), (call) => {
      peak = Math.max(peak, ++open);
      setTimeout(() => {
        open--;
        call.answer();
      }, 30);
    });
    const entries = [1, 2, 3].map((n) => `[] <http://rdfs.org/ns/void#sparqlEndpoint> <${origin}/${n}> ${limit} .`);
    await run('a1', { catalogs: [file('catalog.ttl', entries.join('\n'))] });
    expect(peak).toBe(most);
  });

  test.each([
    [429, '7'],
    [405, '7'],
    [503, 'Tue, 01 Jan 2030 00:00:07 GMT'],
  ])('%i with Retry-After %s pauses that host alone', async (status, after) => {
    const busy = await endpoint('', (call) =>
      call.number === 1 ? call.send(status, '', { 'retry-after': after }) : call.send(200),
    );
    const other = await endpoint('', (call) => call.send(200));
    const { get, pauses } = client();
    expect((await Promise.all([get(busy.url), get(other.url)])).map((reply) => reply.status)).toEqual([200, 200]);
    expect(pauses).toEqual([7000]);
  });

  test('a host that keeps throttling, or asks for too long a pause, is left alone', async () => {
    const stubborn = await endpoint('', (call) => call.send(429));
    const closed = await endpoint('', (call) => call.send(429, '', { 'retry-after': '3600' }));
    const { get, pauses } = client();
    for (const _ of [1, 2]) {
      await expect(get(stubborn.url)).rejects.toThrow(/still throttling/);
      await expect(get(closed.url)).rejects.toThrow(/pause of 3600 s/);
    }
    expect([stubborn.queries.length, closed.queries.length]).toEqual([6, 1]);
    expect(pauses).toEqual(pauses.toSorted((a, b) => a - b));
    expect(backoff(3)).not.toBe(backoff(3));
  });

  test('many endpoints on one hanging host cost one timeout', async () => {
    const hanging = await endpoint('', () => {});
    await run('a1', { endpoints: [1, 2, 3, 4, 5].map((n) => `${hanging.origin}/${n}`), timeout: 0.5 });
    expect(hanging.queries.length).toBeLessThanOrEqual(3);
  });

  test('HTTP_PROXY and NO_PROXY are honoured', async () => {
    const target = await server(({ response }) => response.end('direct'));
    const proxy = await server(({ request, response }) => response.end(`proxied ${request.url}`));
    vi.stubEnv('HTTP_PROXY', proxy.origin);
    expect(String((await client().get(target.url)).body)).toBe(`proxied ${target.url}`);
    await expect(client().get(target.url.replace('127.0.0.1', 'localhost'), false)).rejects.toThrow(/--allow-private/);
    vi.stubEnv('NO_PROXY', '127.0.0.1');
    expect(String((await client().get(target.url)).body)).toBe('direct');
  });
});

describe('redirects', () => {
  test.each([301, 302, 307, 308])('after %i the query is sent again whole, without the credentials', async (status) => {
    const seen = { old: new Set(), moved: new Set() };
    const moved = await endpoint(
      links('a1>b1'),
      (call) => seen.moved.add(call.request.headers.authorization) && call.answer(),
    );
    const old = await endpoint(
      '',
      (call) => seen.old.add(call.request.headers.authorization) && call.send(status, '', { location: moved.url }),
    );
    vi.stubEnv('SAMELIVE_AUTH', `${old.origin} Bearer secret`);
    expect(await run('a1', { endpoints: [old.url], allowPrivate: true })).toMatchObject({
      complete: true,
      members: 'a1 b1',
    });
    expect(seen).toEqual({ old: new Set(['Bearer secret']), moved: new Set([undefined]) });
  });

  test('a loop ends at the limit', async () => {
    const { url } = await endpoint('', (call) => call.send(302, '', { location: `/${call.number}` }));
    await expect(client().get(url)).rejects.toThrow(/limit of 10/);
  });
});

describe('safety', () => {
  test('tells private addresses from public ones', () => {
    const hidden =
      '127.0.0.1 127.9.9.9 0.0.0.0 10.0.0.1 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 :: ::1 fe80::1 fd00::1 ::ffff:10.0.0.1 64:ff9b::a00:1';
    expect(hidden.split(' ').filter((address) => !isPrivateAddress(address))).toEqual([]);
    expect(['11.0.0.1', '172.32.0.1', '2600::1', '::ffff:11.0.0.1', '64:ff9b::b00:1'].filter(isPrivateAddress)).toEqual(
      [],
    );
  });

  test('a loopback address learnt from a redirect or a remote catalog needs --allow-private', async () => {
    const inner = await endpoint(links('a1>b1'));
    const redirect = await endpoint('', (call) => call.send(307, '', { location: inner.url }));
    const catalog = await server(({ response }) => response.end(`${inner.url.replace('127.0.0.1', 'localhost')}\n`));
    for (const options of [{ endpoints: [redirect.url] }, { catalogs: [`${catalog.origin}/list.txt`] }]) {
      expect((await run('a1', options)).sources[0].reason).toMatch(/--allow-private/);
      expect(inner.queries).toEqual([]);
      expect((await run('a1', { ...options, allowPrivate: true })).members).toBe('a1 b1');
      inner.queries.length = 0;
    }
  });

  test('the size limit counts decompressed bytes', async () => {
    const bomb = gzipSync(Buffer.alloc(MAX_ANSWER_BYTES + 1), { level: 1 });
    const { origin } = await endpoint('', (call) =>
      call.send(200, call.request.url === '/big' ? bomb : gzipSync('small'), { 'content-encoding': 'gzip' }),
    );
    await expect(client().get(`${origin}/big`)).rejects.toThrow(/limit of 64 MiB/);
    expect(String((await client().get(origin)).body)).toBe('small');
  });
});
