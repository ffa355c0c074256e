import { setMaxListeners } from 'node:events';
import type { SourceInfo } from '../../sources/types.js';
import { passAbort } from '../../util/abort.js';
import { count } from '../../util/format.js';
import { ContentFetcher } from '../content/fetcher.js';
import { WEIGHTS } from '../curate/graph/weights.js';
import type { LinkGraph } from '../graph/link-graph.js';
import type { Finding } from '../lookup/plan.js';
import { createQuerier } from '../lookup/source-querier.js';
import { incompletenessOf, SourceStatuses } from '../lookup/source-statuses.js';
import { type CuratedRun, interruptionsOf, notesOn, type Run, type RunEnvironment, setUpRun } from '../setup.js';
import type { SourceReport } from '../types.js';
import { Crawler } from './crawler.js';
import { IndexCrawler } from './index-crawler.js';
import { IriBudget } from './iri-budget.js';
import { MAX_LINKS, Search } from './search.js';

function reportSources(infos: SourceInfo[], graph: LinkGraph, statuses: SourceStatuses): SourceReport[] {
  const links = infos.map(() => 0);
  for (const { source } of graph.links) if (source in links) links[source]++;
  // A hub of documents is contacted only for its own IRIs.
  return infos.flatMap(({ url, kind }, source) =>
    kind === 'schemas' || (kind === 'documents' && !statuses.wasNeeded(source))
      ? []
      : { url, ...statuses.report(source), links: links[source] },
  );
}

/** Why a source that gave all its links did not give all its content, by its URL. */
function contentProblems(
  infos: SourceInfo[],
  ofLinks: SourceStatuses,
  ofContent?: SourceStatuses,
): Map<string, string> {
  const problems = infos.flatMap(({ url }, source): [string, string][] => {
    const reason = ofLinks.report(source).status === 'ok' && ofContent?.report(source).reason;
    return reason ? [[url, `it gave its links, but not all its content: ${reason}`]] : [];
  });
  return new Map(problems);
}

export interface CrawledRun extends CuratedRun {
  /** Those of `incompleteBecause` that say that the search stopped at its limit of IRIs or of links. */
  limits: string[];
  /** The findings that there was no room for, unless those are not known. */
  leftOut?: Finding[];
}

/** Follows links from the seeds through the sources, fetches the content, and runs the policy. */
export async function crawlAndCurate(environment: RunEnvironment, run: Run): Promise<CrawledRun> {
  const { policy, maxIris, store, onProgress, onDiscovery, weights = WEIGHTS } = run;
  const { plan } = environment;
  const asked = run.sources.map(({ info }) => info);
  const finished = new AbortController();
  const { signal } = finished;
  const stopListening = passAbort(run.signal, finished);
  setMaxListeners(0, signal);

  const parts = setUpRun(plan, run);
  const { graph, spellings, curator } = parts;
  const statuses = new SourceStatuses(asked.length);
  const content = plan.fetchesContent ? new ContentFetcher(run.sources, spellings, signal) : undefined;
  // Built-in rules that run at the end read only the evidence that is written for them.
  const readsSeeds = policy.prunes || policy.atEnd.some(({ isUsers }) => isUsers);
  const readsStore = run.keepsGraphs || readsSeeds || environment.recorded.keys;
  const options = { plan, spellings, statuses, signal };
  // Only `Crawler` reports progress, and notes the files that an index has each link from.
  const crawler =
    (readsStore || onProgress || onDiscovery ? undefined : IndexCrawler.over(run.sources, options)) ??
    new Crawler(run.sources, { ...options, content, eager: !policy.prunes, maxIris, onProgress, onDiscovery });
  const budget = new IriBudget(graph, maxIris, policy.weighs ? weights : undefined);
  const querier = createQuerier({ sources: run.sources, statuses, signal });
  const keys = environment.recorded.keys
    ? new (await import('../keys/finder.js')).KeyFinder({ querier, sources: asked, store })
    : undefined;
  const provenance = readsStore ? parts.provenance : undefined;
  const search = new Search({ ...parts, provenance, crawler, budget, plan, infer: keys?.infer.bind(keys) });
  provenance?.begin(policy.name, environment.catalogs);
  try {
    await search.run(run.seeds, run.moreSeeds);
    await content?.load(graph);
    // The rules of the paper and of users can tell seeds from other IRIs.
    if (run.judgesAll && !readsSeeds) graph.seedAll();
    curator.atEnd();
  } finally {
    stopListening();
    finished.abort();
  }

  const stopped = interruptionsOf(run, curator);
  if (run.signal.aborted) crawler.failPending(stopped[0]);
  // Where content gives only labels, the sets are whole without it.
  const problems = contentProblems(asked, statuses, content?.statuses);
  const sources = reportSources(asked, graph, statuses).map((report): SourceReport => {
    const reason = policy.weighs && problems.get(report.url);
    return reason ? { ...report, status: 'partial', reason } : report;
  });
  const limits = [
    budget.leftOut.length > 0 && `${count(maxIris, 'IRI')} (--max-iris)`,
    search.hasTooManyLinks && count(MAX_LINKS, 'link'),
  ].flatMap((limit) => (limit ? `the search stopped at the limit of ${limit}` : []));
  return {
    ...parts,
    sources,
    limits,
    leftOut: search.hasTooManyLinks ? undefined : budget.leftOut,
    incompleteBecause: [...stopped, ...limits, ...incompletenessOf(sources, environment.catalogs)],
    notes: search.notes.concat(
      keys?.notes ?? [],
      policy.weighs ? [] : [...problems].map(([url, reason]) => `${url}: ${reason}`),
      notesOn(parts.infos),
    ),
  };
}
