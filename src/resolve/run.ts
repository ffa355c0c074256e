import { setMaxListeners } from 'node:events';
import { Curator } from '../curate/curator.js';
import type { Policy } from '../curate/policy.js';
import { messageOf } from '../errors.js';
import type { Seed } from '../input/seeds.js';
import { count } from '../report/text.js';
import type { Source } from '../sources/types.js';
import { Crawler } from './crawler.js';
import type { Environment } from './environment.js';
import { Journal } from './journal.js';
import { Ledger } from './ledger.js';
import { LinkGraph } from './link-graph.js';
import { rejectedLinksOf, rejectionsOf } from './rejections.js';
import { Search } from './search.js';
import { describeSets } from './sets.js';
import type { GraphStore } from './store.js';
import type { Progress, Resolution, SourceReport } from './types.js';

export interface Run {
  seeds: Seed[];
  sources: Source[];
  policy: Policy;
  maxIris: number;
  /** Receives every named graph. The caller frees it. */
  store: GraphStore;
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

function shortfallsOf(sources: SourceReport[], { catalogs }: Environment): string[] {
  const withStatus = (wanted: string): number => sources.filter(({ status }) => status === wanted).length;
  const [unreachable, partial] = [withStatus('unreachable'), withStatus('partial')];
  return [
    ...catalogs.flatMap(({ location, incomplete }) =>
      incomplete ? `the catalog ${location} is incomplete: ${incomplete}` : [],
    ),
    ...(sources.length === 0 ? ['there are no sources to ask'] : []),
    ...(unreachable > 0 ? [`${count(unreachable, 'source')} gave no answer`] : []),
    ...(partial > 0 ? [`${count(partial, 'source')} answered only in part`] : []),
  ];
}

function statisticsOf(graph: LinkGraph, roots: Int32Array): Resolution['statistics'] {
  const targets: number[] = [];
  for (const [node, { iteration }] of graph.nodes.entries()) {
    while (targets.length <= iteration) targets.push(0);
    if (roots[node] >= 0) targets[iteration]++;
  }
  return { targets, rotten: graph.nodes.filter(({ rotten }) => rotten).length, links: graph.links.length };
}

/** One resolution, from seeds to sets. */
export async function runResolution(environment: Environment, run: Run): Promise<Resolution> {
  const { policy, maxIris, store, onProgress } = run;
  const { plan } = environment;
  const infos = run.sources.map(({ info }) => info);
  const finished = new AbortController();
  const signal = AbortSignal.any([run.signal, finished.signal]);
  setMaxListeners(0, signal);

  const graph = new LinkGraph();
  const journal = new Journal(store, graph, infos);
  const ledger = new Ledger(infos.length);
  const crawler = new Crawler(run.sources, { plan, ledger, eager: !policy.prunes, maxIris, signal, onProgress });
  const curator = new Curator(policy, { store, graph, journal, sources: infos });
  const search = new Search({ graph, journal, crawler, curator, plan, maxIris });
  journal.begin(policy.name, environment.catalogs);
  try {
    await search.run(run.seeds);
  } finally {
    finished.abort();
  }

  const stopped = run.signal.aborted ? [`the run was stopped: ${messageOf(run.signal.reason)}`] : [];
  if (run.signal.aborted) crawler.writeOff(stopped[0]);
  const linkCounts = infos.map(() => 0);
  for (const { source } of graph.links) if (source >= 0) linkCounts[source]++;
  const sources = infos.map(({ url }, source) => ({
    url,
    ...ledger.report(source),
    links: linkCounts[source],
  }));
  const incompleteBecause = [...stopped, ...search.limits, ...shortfallsOf(sources, environment)];
  const roots = graph.components();
  const resolution: Resolution = {
    complete: incompleteBecause.length === 0,
    incompleteBecause,
    policy: policy.name,
    sets: describeSets(roots, { graph, sources: infos, looserPredicates: plan.looserPredicates }),
    rejected: rejectionsOf(roots, graph),
    rejectedLinks: rejectedLinksOf(roots, graph, infos),
    sources,
    notes: search.notes.concat(infos.flatMap(({ url, note }) => (note ? `${url}: ${note}` : []))),
    statistics: statisticsOf(graph, roots),
  };
  journal.end(resolution);
  return resolution;
}
