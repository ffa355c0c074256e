import { setMaxListeners } from 'node:events';
import { timerDelay } from '../../http/limits.js';
import { readNamespace } from '../../rdf/authorities/namespace.js';
import type { Seed } from '../../rdf/seeds/seed.js';
import type { Decisions } from '../../resolve/curate/decisions.js';
import { loadPolicy } from '../../resolve/curate/policy.js';
import { curateFiles, type GivenFiles } from '../../resolve/files/curate.js';
import { GraphStore } from '../../resolve/graph/store.js';
import { type Descriptions, describe } from '../../resolve/lookup/descriptions.js';
import type { Plan } from '../../resolve/lookup/plan.js';
import { type RankedRun, runRanking, runResolution } from '../../resolve/run.js';
import type { CuratedRun, Run } from '../../resolve/setup.js';
import type { Resolution } from '../../resolve/types.js';
import { Recorder } from '../../sources/recording.js';
import { passAbort } from '../../util/abort.js';
import { type Environment, openEnvironment } from './environment.js';
import { checkOptions, defaultMaxIris, type InternalOptions, POLICIES } from './options.js';

/** The open sources and the store of one run. A recording holds the answers given within one such context. */
export interface RunContext {
  plan: Plan;
  /** The name of the policy. */
  policy: string;
  decisions: Run['decisions'];
  /** Has every named graph once `resolve(true)` is done. It is freed when the run ends. */
  store: GraphStore;
  /** Resolves the run's seeds. Call it once at most. */
  resolve(keepsGraphs: boolean): Promise<Resolution>;
  /** Resolves the run's seeds in place of `resolve`, for a caller who wants their candidates. */
  rank(how: Pick<Run, 'keepsGraphs' | 'judgesAll'>): Promise<RankedRun>;
  /** Judges every link of these files, in place of `resolve`. */
  curateFiles(files: GivenFiles): Promise<CuratedRun>;
  describe(iris: string[]): Promise<Descriptions>;
}

/**
 * Gives `use` a signal that also aborts at the deadline, and the deadline in milliseconds since 1970. A part of a run
 * passes the whole run's as `endsAt`.
 */
export async function withDeadline<Result>(
  { deadline, signal, endsAt }: Pick<InternalOptions, 'deadline' | 'signal'> & { endsAt?: number },
  use: (signal: AbortSignal, endsAt?: number) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const expire = (): void => stop.abort(new Error(`the deadline of ${deadline} s passed`));
  const end = endsAt ?? (deadline && Date.now() + timerDelay(deadline));
  const timer = end === undefined ? undefined : setTimeout(expire, Math.max(0, end - Date.now()));
  if (endsAt !== undefined && endsAt <= Date.now()) expire();
  setMaxListeners(0, stop.signal);
  const stopListening = passAbort(signal, stop);
  try {
    return await use(stop.signal, end);
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}

export async function loadDecisions(options: InternalOptions, { registry }: Plan): Promise<Decisions | undefined> {
  const { decisions, loadedDecisions, onWarning = () => {} } = options;
  if (loadedDecisions || decisions === undefined) return loadedDecisions;
  const read = await (await import('../../resolve/curate/decisions.js')).readDecisions(decisions, onWarning, registry);
  return { ...read, url: options.fileUrls?.get(decisions) ?? read.url };
}

/**
 * Opens a run in an environment, calls `use`, and closes the run. Any number of runs can share an environment, and so
 * its per-host limits.
 */
export async function withRunIn<Result>(
  environment: Environment,
  given: Seed[],
  options: InternalOptions & { signal: AbortSignal; endsAt?: number },
  use: (run: RunContext) => Promise<Result>,
): Promise<Result> {
  const { plan, recorded, catalogs } = environment;
  const { signal, onProgress, onDiscovery } = options;
  const seeds = environment.seedsFor(given);
  const policy = await loadPolicy(options.policy ?? recorded.policy ?? POLICIES[0], options.rules);
  const decisions = await loadDecisions(options, plan);
  const maxIris = options.maxIris ?? recorded.maxIris;
  const prefer = options.prefer?.map((name) => readNamespace(name, plan.namingRegistry));
  const opened = await environment.openSources(seeds.map(({ iri }) => iri));
  const store = new GraphStore(options.endsAt);
  let recorder: Recorder | undefined;
  try {
    if (options.record !== undefined) {
      const asRun = {
        ...recorded,
        seeds: seeds.map((seed) => seed.given),
        from: options.from,
        policy: policy.name,
        maxIris,
      };
      recorder = new Recorder(options.record, opened.sources, {
        options: asRun,
        catalogs,
        authorities: plan.registry.entries,
      });
    }
    const sources = recorder?.sources ?? opened.sources;
    const run = {
      seeds,
      sources,
      policy,
      decisions,
      maxIris: maxIris ?? defaultMaxIris(seeds.length),
      store,
      signal,
      onProgress,
      onDiscovery,
    };
    return await use({
      plan,
      policy: policy.name,
      decisions,
      store,
      curateFiles: (files) =>
        curateFiles(environment, {
          ...run,
          ...files,
          keepsGraphs: false,
          maxIrisFor: (iris) => iris + (maxIris ?? defaultMaxIris(iris)),
        }),
      resolve: (keepsGraphs) => runResolution(environment, { ...run, keepsGraphs, prefer }),
      rank: (how) => runRanking(environment, { ...run, ...how, prefer }),
      describe: (iris) => describe(iris, sources, signal),
    });
  } finally {
    store.free();
    await opened.close();
    recorder?.flush();
  }
}

/** Does what `withRunIn` does, in an environment that is opened for this run alone. */
export function withRun<Result>(
  seeds: Seed[],
  options: InternalOptions,
  use: (run: RunContext) => Promise<Result>,
): Promise<Result> {
  checkOptions(options);
  return withDeadline(options, async (signal, endsAt) => {
    const environment = await openEnvironment(options, signal);
    try {
      return await withRunIn(environment, seeds, { ...options, signal, endsAt }, use);
    } finally {
      await environment.close();
    }
  });
}
