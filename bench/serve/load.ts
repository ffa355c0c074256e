import { once } from 'node:events';
import { connect } from 'node:net';

/** Gives the path of the next request, or nothing to end. */
export type NextPath = () => string | undefined | Promise<string | undefined>;

export interface Load {
  /** One for each answer. */
  milliseconds: number[];
  /** Answers with a status other than 200. */
  errors: number;
  perSecond: number;
}

/** A client on a bare socket. An HTTP library costs more than the routes do, and would hide their differences. */
async function drive(url: URL, next: NextPath, load: Omit<Load, 'perSecond'>): Promise<void> {
  const socket = connect({ host: url.hostname, port: Number(url.port), noDelay: true }).setEncoding('latin1');
  let received = '';
  let waiting: { resolve(status: string): void; reject(error: Error): void } | undefined;
  socket.on('data', (text: string) => {
    received += text;
    const headerEnd = received.indexOf('\r\n\r\n');
    const length = Number(/content-length: (\d+)/i.exec(received)?.[1]);
    if (headerEnd < 0 || received.length < headerEnd + 4 + length) return;
    waiting?.resolve(received.slice(9, 12));
    received = '';
  });
  socket.on('error', (error) => waiting?.reject(error));
  socket.on('close', () => waiting?.reject(new Error('the server hung up')));
  await once(socket, 'connect');
  for (let path = await next(); path !== undefined; path = await next()) {
    const start = performance.now();
    const status = await new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket.write(`GET ${path} HTTP/1.1\r\nhost: ${url.host}\r\n\r\n`);
    });
    load.milliseconds.push(performance.now() - start);
    if (status !== '200') load.errors++;
  }
  socket.destroy();
}

export async function applyLoad(url: string, connections: number, next: NextPath): Promise<Load> {
  const load = { milliseconds: [], errors: 0 };
  const start = performance.now();
  await Promise.all(Array.from({ length: connections }, () => drive(new URL(url), next, load)));
  return { ...load, perSecond: (1000 * load.milliseconds.length) / (performance.now() - start) };
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}
