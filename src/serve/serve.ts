import type { ServeOptions } from './options.js';

export interface Service {
  /** Example: `http://127.0.0.1:7263`. */
  url: string;
  /** Stops listening, lets runs finish or give what they have found, and frees everything. */
  close(): Promise<void>;
}

/**
 * Starts the HTTP service. Its code is loaded only now, so that other uses of the library do not wait for it.
 *
 * @example
 * const { url, close } = await serve({ data: ['links.ttl'], port: 0 });
 */
export async function serve(options: ServeOptions = {}): Promise<Service> {
  return (await import('./start.js')).start(options);
}
