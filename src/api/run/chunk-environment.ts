import { isHttp } from '../../rdf/iri.js';
import { type Environment, openEnvironment } from './environment.js';
import { hasSources, type InternalOptions } from './options.js';

/** Whether the sources are files and indexes, and nothing else. */
export function hasOnlyLocalSources(options: InternalOptions): boolean {
  const { endpoints, catalogs, loadedCatalogs, data, replay, dereference, keys } = options;
  const listsEndpoints = [endpoints, catalogs, loadedCatalogs].some((given) => given?.length) || data?.some(isHttp);
  return hasSources(options) && !listsEndpoints && !dereference && !keys && replay === undefined;
}

/** Opens an environment for many chunks. Local sources are opened once, so what is learnt of an index is kept. */
export async function openChunkEnvironment(options: InternalOptions, signal?: AbortSignal): Promise<Environment> {
  if (!hasOnlyLocalSources(options)) return openEnvironment(options, signal);
  const environment = await openEnvironment({ ...options, redis: undefined }, signal);
  const opened = await environment.openSources([]).catch(async (error) => {
    await environment.close();
    throw error;
  });
  return {
    ...environment,
    openSources: async () => ({ sources: opened.sources, close: async () => {} }),
    close: () => opened.close().finally(environment.close),
  };
}
