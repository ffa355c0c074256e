// A thread that does one run at a time. Curation is synchronous, so a run that shared a thread would hold up the others.
import { MessageChannel, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { type RunContext, withDeadline, withRunIn } from '../../api/run/context.js';
import type { Environment, OpenSources } from '../../api/run/environment.js';
import type { InternalOptions, PolicyName } from '../../api/run/options.js';
import { builtInRegistry, Registry } from '../../rdf/authorities/registry.js';
import type { Seed } from '../../rdf/seeds/seed.js';
import { type Comparison, compareDescriptions } from '../../report/explain/compare.js';
import { FolderRemover } from '../../report/local-files.js';
import { GraphStore } from '../../resolve/graph/store.js';
import { Plan } from '../../resolve/lookup/plan.js';
import { HttpError } from '../http-error.js';
import type { ServiceLimits } from '../limits.js';
import { type Question, writeAnswer } from '../reconcile/answer.js';
import { Findings } from '../reconcile/findings.js';
import type { SourceStatus } from '../source-health.js';
import type { FinishedTable, MapRequest, PreviewRequest } from '../tables/types.js';
import { answerCalls, bytesOf } from './protocol.js';
import { type RunEvent, RunEventBatcher } from './run-events.js';
import { SourceProxy } from './source-proxy.js';
import type { RunSetting } from './sources.js';
import { systemThreadId } from './system.js';

/** How long the candidates of a batch may take after the run's deadline. */
const CANDIDATES_MS = 8000;

export interface RunRequest {
  seeds: Seed[];
  policy?: PolicyName;
  /** A reconciliation client's question, and when its run must end, in milliseconds since 1970. */
  batch?: { question: Question; endsAt: number };
}

/** A finished run, in the forms that are cheapest to keep and to send. Local files are named without their folders. */
export interface FinishedRun {
  /** The `Resolution`. */
  json: Uint8Array;
  /** Every named graph, as gzipped N-Quads. */
  graphs: Uint8Array;
  /** The answer to the request's batch. */
  answer?: Uint8Array;
  complete: boolean;
  /** How each source fared. It is emptied once that has been counted. */
  sources?: SourceStatus[];
}

export interface RunnerData {
  options: InternalOptions;
  setting: RunSetting;
  limits: ServiceLimits;
}

type Notify = (event: RunEvent) => void;

const { options, setting, limits }: RunnerData = workerData;
const { catalogs, recorded, authorities } = setting;
const registry = authorities ? new Registry(authorities) : builtInRegistry();
const plan = new Plan(recorded, authorities ? registry : false);
const threadId = systemThreadId();
let stopping: AbortController | undefined;

function deadlineOf({ batch }: RunRequest): number | undefined {
  if (!batch) return options.deadline;
  return Math.min(
    options.deadline ?? Number.POSITIVE_INFINITY,
    Math.max(1, Math.round((batch.endsAt - Date.now()) / 1000)),
  );
}

/** Has the thread of the sources open them for one run, and gives the run's seeds as those sources spell them. */
async function openSources(notify: Notify): Promise<OpenSources & { seeds: Seed[] }> {
  const { port1, port2 } = new MessageChannel();
  notify({ port: port2 });
  return { ...(await new SourceProxy(port1).opened), close: async () => port1.close() };
}

function environmentOf(parts: Pick<Environment, 'seedsFor' | 'openSources'>): Environment {
  return { plan, catalogs, recorded, close: async () => {}, ...parts };
}

async function withRun<Result>(
  call: RunRequest,
  notify: Notify,
  use: (run: RunContext, remover: FolderRemover, endsAt?: number) => Promise<Result>,
): Promise<Result> {
  const { policy = options.policy } = call;
  stopping = new AbortController();
  const ending = { deadline: deadlineOf(call), signal: stopping.signal };
  notify({ started: threadId });
  const { seeds, sources, close } = await openSources(notify);
  let events: RunEventBatcher | undefined;
  try {
    const remover = new FolderRemover(sources.map(({ info }) => info.url));
    events = new RunEventBatcher((event, json) => notify({ event, json: remover.fromText(json) }));
    const { onProgress, onDiscovery } = events;
    const ofRun = { ...options, policy, onProgress, onDiscovery, onWarning: (warning: string) => notify({ warning }) };
    const environment = environmentOf({ seedsFor: () => seeds, openSources: async () => ({ sources, close }) });
    return await withDeadline(ending, (signal, endsAt) =>
      withRunIn(environment, seeds, { ...ofRun, signal, endsAt }, (run) => use(run, remover, endsAt)),
    );
  } finally {
    events?.flush();
    await close();
  }
}

const methods = {
  /** Loads the WebAssembly, so that the first run does not wait for it. */
  prepare(): void {
    const store = new GraphStore();
    store.select('SELECT * {}');
    store.free();
  },

  /** Reads the rules and decisions, so that a bad one stops the start. */
  check: (call: RunRequest, notify: Notify): Promise<void> => withRun(call, notify, async () => {}),

  resolve: (call: RunRequest, notify: Notify): Promise<FinishedRun> =>
    withRun(call, notify, async ({ rank, store }, { fromText }, endsAt = Number.POSITIVE_INFINITY) => {
      const run = await rank({ keepsGraphs: true });
      const resolution = run.describe(await run.findHints());
      const json = bytesOf(fromText(JSON.stringify(resolution)));
      const zipped = gzipSync(fromText(store.flush().dump({ format: 'application/n-quads' })), { level: 1 });
      const { batch } = call;
      const reasons = resolution.incompleteBecause.map(fromText);
      const findings = new Findings({
        rank: run.rank,
        incompleteBecause: reasons,
        registry,
        endsAt: endsAt + CANDIDATES_MS,
      });
      const answer = batch && bytesOf(fromText(writeAnswer(batch.question, findings)));
      const sources = resolution.sources.map(({ url, status }) => ({ url: fromText(url), status }));
      // Copy the bytes out of zlib's larger buffer, which is not this thread's to give away.
      return { json, graphs: new Uint8Array(zipped), answer, complete: resolution.complete, sources };
    }),

  /** Compares the descriptions of the first seed and the last. */
  compare(call: RunRequest, notify: Notify): Promise<Comparison> {
    const iris = call.seeds.map(({ iri }) => iri);
    return withRun(call, notify, async ({ describe }, remover) =>
      remover.from(await compareDescriptions(iris[0], iris[iris.length - 1], await describe(iris))),
    );
  },

  /** Each chunk of rows opens the sources anew, as it does on the command line. */
  async map(request: MapRequest, notify: Notify): Promise<FinishedTable> {
    stopping = new AbortController();
    const { signal } = stopping;
    notify({ started: threadId });
    const { mapUpload } = await import('../tables/map.js');
    const environment = environmentOf({ seedsFor: (seeds) => seeds, openSources: () => openSources(notify) });
    return mapUpload(request, environment, limits, {
      ...options,
      signal,
      onWarning: (warning) => notify({ warning }),
      onProgress: (progress) => notify({ event: 'progress', json: JSON.stringify(progress) }),
    }).catch((error) => {
      throw signal.aborted ? new HttpError(503, signal.reason.message) : error;
    });
  },

  async preview(request: PreviewRequest, notify: Notify): Promise<Uint8Array> {
    notify({ started: threadId });
    const { previewOf } = await import('../tables/preview.js');
    return bytesOf(JSON.stringify(await previewOf(request, registry, limits)));
  },

  /** Makes the run give what it has found. */
  interrupt: (reason: string): void => stopping?.abort(new Error(reason)),
};

export type RunnerMethods = typeof methods;

answerCalls(methods);
