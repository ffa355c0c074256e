import { warnOfMissingContact } from '../../http/contact.js';
import { quotable, withoutKeys } from '../../http/secrets.js';
import { loadRegistry } from '../../rdf/authorities/load.js';
import { builtInRegistry, Registry } from '../../rdf/authorities/registry.js';
import { isHttp } from '../../rdf/iri.js';
import { spellingsOfPredicate } from '../../rdf/prefixes.js';
import { readSeed, type Seed } from '../../rdf/seeds/seed.js';
import { sl } from '../../rdf/vocabulary.js';
import { Plan } from '../../resolve/lookup/plan.js';
import { type Access, localAccess } from '../../sources/access.js';
import { describeEndpoint } from '../../sources/catalog/endpoint.js';
import { loadCatalogs } from '../../sources/catalog/load.js';
import { DEFAULT_CATALOG } from '../../sources/catalog/locations.js';
import { mergeCatalogs } from '../../sources/catalog/merge.js';
import type { Catalog } from '../../sources/catalog/types.js';
import { openFile } from '../../sources/file.js';
import { type CatalogListing, openRecording, type RecordedOptions } from '../../sources/recording.js';
import { applyHostLimits, loggedIn, unavailableSource } from '../../sources/remote.js';
import { StatementBudget } from '../../sources/statement-budget.js';
import type { Source } from '../../sources/types.js';
import { ensure, unique } from '../../util/collections.js';
import { UsageError, type Warn } from '../../util/errors.js';
import { hasSources, type InternalOptions, type SourceOptions } from './options.js';
import { openRemoteSources } from './remote-sources.js';

export interface OpenSources {
  sources: Source[];
  /** Closes the sources, and stores their answers and what was learnt about the endpoints. */
  close(): Promise<void>;
}

/** What runs share: the catalogs as read, local data, and the HTTP client with its per-host limits. */
export interface Environment {
  plan: Plan;
  catalogs: CatalogListing[];
  /** The options that shape the plan, and in a replay all that the recorded run had. */
  recorded: Partial<RecordedOptions>;
  /** Gives the seeds of a run. A replay that is given none takes the recorded ones. */
  seedsFor(given: Seed[]): Seed[];
  /** Opens the sources for one run. `given` are IRIs from the user, which may be dereferenced even if private. */
  openSources(given: string[]): Promise<OpenSources>;
  close(): Promise<void>;
}

function readPredicates(given: string[] | undefined): string[] | undefined {
  return given && unique(given.flatMap((text) => spellingsOfPredicate(readSeed(text).iri)));
}

function givenEndpoints({ endpoints = [], data = [] }: SourceOptions): Catalog[] {
  const described = [...endpoints, ...data.filter(isHttp)].map((text) => {
    const endpoint = describeEndpoint(text, true);
    if (!endpoint) throw new UsageError(`"${quotable(text)}" is not an http(s) URL of an endpoint`);
    return { ...endpoint, available: true };
  });
  return described.length > 0 ? [{ location: '--endpoint', format: 'list', endpoints: described }] : [];
}

/** Reads the catalogs that the options name, after one that lists the addresses that they give. */
export async function loadRunCatalogs(
  access: Access,
  options: InternalOptions,
  signal?: AbortSignal,
): Promise<Catalog[]> {
  const { maxAge = 0, onWarning: warn } = options;
  const {
    cacheDirectory,
    direct: { http, credentials },
  } = access;
  const given = givenEndpoints(options);
  const locations = hasSources(options) || options.hasOwnFiles ? (options.catalogs ?? []) : [DEFAULT_CATALOG];
  return [...given, ...(await loadCatalogs(locations, { http, credentials, cacheDirectory, maxAge, warn, signal }))];
}

function fixedEnvironment(
  sources: Source[],
  recorded: Partial<RecordedOptions>,
  catalogs: CatalogListing[],
  registry?: Registry | false,
): Environment {
  const close = async (): Promise<void> => {};
  return {
    plan: new Plan(recorded, registry),
    catalogs,
    recorded,
    seedsFor: (given) => given,
    openSources: async () => ({ sources, close }),
    close,
  };
}

/** Puts seeds in the spelling that a recording of version 1 has: its run expanded some CURIEs and pages otherwise. */
function inRecordedSpelling(seeds: Seed[], terms: string[]): Seed[] {
  const registry = builtInRegistry();
  const firstSpellings = new Map<string, string>();
  for (const term of seeds.some(({ note }) => note) ? terms : [])
    ensure(firstSpellings, registry.keyOf(term), () => term);
  return seeds.map((seed) => {
    const iri = (seed.note && firstSpellings.get(registry.keyOf(seed.iri))) || seed.iri;
    return iri === seed.iri
      ? seed
      : { iri, given: seed.given, note: iri === seed.given ? undefined : `read as ${iri}` };
  });
}

async function openReplay(directory: string, options: SourceOptions, warn: Warn): Promise<Environment> {
  const { manifest, sources, terms } = await openRecording(directory);
  // Earlier releases recorded addresses with their keys.
  for (const each of [...manifest.sources, ...manifest.catalogs.flatMap(({ endpoints }) => endpoints)]) {
    each.url = withoutKeys(each.url);
  }
  for (const catalog of manifest.catalogs) catalog.location = withoutKeys(catalog.location);
  if (hasSources({ ...options, replay: undefined })) {
    warn('a replay uses the recorded sources; the other sources given are left out');
  }
  const recorded = {
    ...manifest.options,
    predicates: readPredicates(options.predicates) ?? manifest.options.predicates,
    keys: options.keys ?? manifest.options.keys,
    dereference: options.dereference ?? manifest.options.dereference,
    content: options.content !== false && manifest.options.content === true,
  };
  // Add a source that always fails for what was not recorded, so that the answer says what it lacks.
  if (recorded.dereference && !manifest.options.dereference) {
    sources.push(
      unavailableSource({ url: sl('dereference'), kind: 'web' }, 'the recording was made without --dereference'),
    );
  }
  const registry = manifest.authorities ? new Registry(manifest.authorities) : builtInRegistry();
  const syntax = { registry, from: recorded.from === undefined ? undefined : registry.require(recorded.from) };
  return {
    ...fixedEnvironment(sources, recorded, manifest.catalogs, manifest.authorities ? registry : false),
    seedsFor(given) {
      const seeds = given.length > 0 ? given : recorded.seeds.map((text) => readSeed(text, undefined, syntax));
      return manifest.authorities ? seeds : inRecordedSpelling(seeds, terms);
    },
  };
}

async function openLive(
  access: Access,
  options: InternalOptions,
  warn: Warn,
  signal?: AbortSignal,
): Promise<Environment> {
  const { data = [], indexes = [], fileUrls } = options;
  const { client } = access;
  const recorded = {
    predicates: readPredicates(options.predicates),
    keys: options.keys,
    dereference: options.dereference,
    content: options.content !== false,
  };
  const registry = await loadRegistry(options.authorities);
  const plan = new Plan(recorded, registry);
  const catalogs = options.loadedCatalogs ?? (await loadRunCatalogs(access, options, signal));
  const endpoints = mergeCatalogs(catalogs).map((endpoint) => loggedIn(endpoint, access.logIn));
  applyHostLimits(endpoints, client);
  warnOfMissingContact(
    endpoints.map(({ url }) => url),
    options,
    warn,
  );
  const files = new Map<string, Source>();
  const budget = new StatementBudget();
  for (const path of unique(data.filter((location) => !isHttp(location)))) {
    const file = await openFile(path, {
      keeps: (quad) => options.keepsAll || plan.keeps(quad),
      registry,
      warn,
      signal,
      budget,
      url: fileUrls?.get(path),
    });
    files.set(file.info.url, file);
  }

  async function openSources(seeds: string[]): Promise<OpenSources> {
    const remote = await openRemoteSources({ access, endpoints, registry, options, warn }, seeds);
    const snapshots =
      indexes.length > 0 ? await (await import('../../sources/closure-source.js')).openIndexes(indexes, fileUrls) : [];
    return {
      sources: [...remote.data, ...files.values(), ...snapshots, ...remote.schemas],
      close: async () => void (await Promise.all([remote, ...snapshots].map((opened) => opened.close?.()))),
    };
  }

  const listings = catalogs.map(({ endpoints: listed, ...catalog }) => ({
    ...catalog,
    endpoints: listed.map(({ url, title }) => ({ url, title })),
  }));
  return { plan, catalogs: listings, recorded, seedsFor: (seeds) => seeds, openSources, close: access.close };
}

/** Reads the catalogs and local files that the options name, or opens their recording. */
export async function openEnvironment(options: InternalOptions, signal?: AbortSignal): Promise<Environment> {
  const warn = options.onWarning ?? (() => {});
  if (options.replay !== undefined) return openReplay(options.replay, options, warn);
  let access: Access | undefined;
  try {
    access = localAccess(options);
    if (options.redis !== undefined) {
      access = await (await import('../../sources/redis/access.js')).redisAccess(
        options.redis,
        access,
        options,
        signal,
      );
    }
    return await openLive(access, options, warn, signal);
  } catch (error) {
    await access?.close();
    // Stopped while catalogs or files were still loading: the run has no sources, and says why.
    if (signal?.aborted) return fixedEnvironment([], {}, []);
    throw error;
  }
}
