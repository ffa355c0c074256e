import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type LogEntry, type ServeOptions, serve } from '../../src/index.js';
import { endpoint, file, folder, iri, links, samelive } from '../support/web.js';

type Parameters = Record<string, string>;

/** A service on a free port of 127.0.0.1, by default over two small sets. */
export async function service(options: ServeOptions = {}) {
  const log: LogEntry[] = [];
  const hasSources = options.endpoints || options.indexes || options.data;
  const sources = hasSources ? {} : { data: [file('links.nt', links('a1=b1 b1=c1 a2=b2'))] };
  const started = await serve({ port: 0, grace: 0, onLog: (entry) => log.push(entry), ...sources, ...options });
  onTestFinished(started.close);
  const get = (path: string, parameters: Parameters = {}, headers: Parameters = {}) =>
    fetch(`${started.url}${path}?${new URLSearchParams(parameters)}`, { headers });
  const post = (path: string, body: object) =>
    fetch(started.url + path, {
      method: 'POST',
      ...(body instanceof URLSearchParams
        ? { body }
        : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
    });
  return {
    ...started,
    log,
    get,
    post,
    json: async (path: string, parameters?: Parameters) => (await get(path, parameters)).json(),
    text: async (path: string, parameters?: Parameters) => (await get(path, parameters)).text(),
    /** The path of the job for a short name. */
    job: async (name: string) => `/jobs/${(await (await post('/jobs', { seeds: [iri(name)] })).json()).id}`,
  };
}

/** An endpoint that answers nothing until `release` is called. */
export async function heldEndpoint(data: string) {
  let [release, hear] = [() => {}, () => {}];
  const released = new Promise<void>((done) => {
    release = done;
  });
  const asked = new Promise<void>((done) => {
    hear = done;
  });
  const started = await endpoint(links(data), async (call) => {
    hear();
    await released;
    call.answer();
  });
  return { ...started, release, asked };
}

export async function indexOf(ntriples: string) {
  const directory = join(folder(), 'index');
  const { code, stderr } = await samelive(['index', 'build', directory, file('links.nt', ntriples)]);
  if (code !== 0) throw new Error(stderr);
  return directory;
}

export function eventsOf(stream: string) {
  return [...stream.matchAll(/^event: (\w+)\ndata: (.*)$/gm)].map(([, event, data]) => ({
    event,
    ...JSON.parse(data),
  }));
}
