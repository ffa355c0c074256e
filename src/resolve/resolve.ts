import type { Decisions } from '../curate/decisions.js';
import { loadPolicy } from '../curate/policy.js';
import { UsageError } from '../errors.js';
import { timerDelay } from '../http/limits.js';
import { MAX_SEEDS, readSeed, type Seed } from '../input/seeds.js';
import { checkProvenancePath, writeProvenance } from '../provenance/file.js';
import { count } from '../report/text.js';
import { Recorder } from '../sources/recording.js';
import { type Environment, openEnvironment } from './environment.js';
import { checkOptions, defaultMaxIris, POLICIES, type ResolveOptions } from './options.js';
import { runResolution } from './run.js';
import { GraphStore } from './store.js';
import type { Resolution } from './types.js';

export async function loadDecisions({
  decisions,
  onWarning = () => {},
}: ResolveOptions): Promise<Decisions | undefined> {
  return decisions === undefined
    ? undefined
    : (await import('../curate/decisions.js')).readDecisions(decisions, onWarning);
}

async function resolveIn(
  environment: Environment,
  given: Seed[],
  options: ResolveOptions,
  signal: AbortSignal,
): Promise<Resolution> {
  const { recorded, catalogs } = environment;
  const seeds = given.length > 0 ? given : (recorded.seeds ?? []).map((text) => readSeed(text));
  const policy = await loadPolicy(options.policy ?? recorded.policy ?? POLICIES[0], options.rules);
  const decisions = await loadDecisions(options);
  const maxIris = options.maxIris ?? recorded.maxIris;
  const opened = await environment.openSources(seeds.map(({ iri }) => iri));
  const store = new GraphStore();
  let recorder: Recorder | undefined;
  try {
    if (options.record !== undefined) {
      const asRun = { ...recorded, seeds: seeds.map((seed) => seed.given), policy: policy.name, maxIris };
      recorder = new Recorder(options.record, opened.sources, { options: asRun, catalogs });
    }
    const resolution = await runResolution(environment, {
      seeds,
      sources: recorder?.sources ?? opened.sources,
      policy,
      decisions,
      keepsGraphs: options.provenance !== undefined,
      maxIris: maxIris ?? defaultMaxIris(seeds.length),
      store,
      signal,
      onProgress: options.onProgress,
    });
    if (options.provenance !== undefined) await writeProvenance(options.provenance, store);
    return resolution;
  } finally {
    store.free();
    await opened.close();
    recorder?.flush();
  }
}

/** As `resolve`, for seeds that are already read. */
export async function resolveSeeds(seeds: Seed[], options: ResolveOptions): Promise<Resolution> {
  checkOptions(options);
  if (seeds.length === 0 && options.replay === undefined) throw new UsageError('give at least one IRI to resolve');
  if (seeds.length > MAX_SEEDS) throw new UsageError(`a run takes at most ${count(MAX_SEEDS, 'seed')}`);
  if (options.provenance !== undefined) await checkProvenancePath(options.provenance);

  const late = new AbortController();
  const expire = (): void => late.abort(new Error(`the deadline of ${options.deadline} s passed`));
  const timer = options.deadline === undefined ? undefined : setTimeout(expire, timerDelay(options.deadline));
  const signal = AbortSignal.any([late.signal, ...(options.signal ? [options.signal] : [])]);
  let environment: Environment | undefined;
  try {
    environment = await openEnvironment(options, signal);
    return await resolveIn(environment, seeds, options, signal);
  } finally {
    clearTimeout(timer);
    await environment?.close();
  }
}

/**
 * Finds what else the seeds are called. A seed is an IRI, a CURIE or the address of a DBpedia or Wikidata page.
 * Sources that fail make the answer incomplete, and never make the call fail.
 *
 * @example
 * const { sets } = await resolve(['dbr:Paris'], { endpoints: ['https://dbpedia.org/sparql'] });
 */
export async function resolve(seeds: string | string[], options: ResolveOptions = {}): Promise<Resolution> {
  return resolveSeeds(
    [seeds].flat().map((text) => readSeed(text)),
    options,
  );
}
