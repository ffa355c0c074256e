import { crawlAndCurate } from './crawl/crawl.js';
import { confidenceIn } from './curate/assessment.js';
import type { LinkGraph } from './graph/link-graph.js';
import { preferredIn, type Rank, rankerOf } from './result/candidates.js';
import { findHints } from './result/hints.js';
import { rejectedLinksOf, rejectionsOf } from './result/rejections.js';
import { describeSets, type SetContext } from './result/sets.js';
import type { CuratedRun, Run, RunEnvironment } from './setup.js';
import type { Resolution } from './types.js';

function statisticsOf(graph: LinkGraph, roots: Int32Array): Resolution['statistics'] {
  const targets: number[] = [];
  for (const [node, { iteration }] of graph.nodes.entries()) {
    while (targets.length <= iteration) targets.push(0);
    if (roots[node] >= 0) targets[iteration]++;
  }
  return { targets, rotten: graph.nodes.filter(({ rotten }) => rotten).length, links: graph.links.length };
}

/** What a caller needs who wants only each seed's candidates. */
export interface RankedRun extends Pick<Resolution, 'incompleteBecause' | 'sources'> {
  rank: Rank;
  /** Whether the policy gives links a probability. */
  isWeighed: boolean;
  /** Whether the search stopped at its limit of IRIs or of links. */
  isLimited: boolean;
  /** Asks the sources once more, so call it while the run is open. */
  findHints(): Promise<string[]>;
}

async function hintsOn(
  { plan }: RunEnvironment,
  { sources, signal }: Run,
  { graph, spellings }: CuratedRun,
  roots: Int32Array,
): Promise<string[]> {
  return plan.joinsSpellings ? findHints({ graph, roots, sources, plan, spellings, signal }) : [];
}

/** Searches and judges as `runResolution` does, but describes no set. */
export async function runRanking(environment: RunEnvironment, run: Run): Promise<RankedRun> {
  const curated = await crawlAndCurate(environment, run);
  const { graph, curator, incompleteBecause, sources, isLimited } = curated;
  const rank = rankerOf(graph, curator.judged);
  return {
    rank,
    isWeighed: run.policy.weighs,
    isLimited,
    incompleteBecause,
    sources,
    findHints: () => hintsOn(environment, run, curated, graph.components()),
  };
}

/** Runs one resolution, from seeds to sets. */
export async function runResolution(environment: RunEnvironment, run: Run): Promise<Resolution> {
  const { plan } = environment;
  const curated = await crawlAndCurate(environment, run);
  const { graph, infos, curator, provenance, sources, incompleteBecause, notes } = curated;
  const roots = graph.components();
  const hints = await hintsOn(environment, run, curated, roots);
  const setContext: SetContext = {
    graph,
    sources: infos,
    registry: plan.namingRegistry,
    confidence: run.policy.weighs ? confidenceIn(graph) : undefined,
    preferred: run.prefer && preferredIn(graph, run.prefer),
  };
  run.onRank?.(rankerOf(graph, curator.judged));
  const resolution: Resolution = {
    complete: incompleteBecause.length === 0,
    incompleteBecause,
    policy: run.policy.name,
    sets: describeSets(roots, setContext),
    rejected: rejectionsOf(roots, graph),
    rejectedLinks: rejectedLinksOf(roots, graph, infos),
    sources,
    notes,
    ...(hints.length > 0 && { hints }),
    statistics: statisticsOf(graph, roots),
  };
  if (run.keepsGraphs) {
    curator.finishGraphs();
    provenance.end(resolution);
  }
  return resolution;
}
