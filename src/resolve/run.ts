import { crawlAndCurate } from './crawl/crawl.js';
import { confidenceIn } from './curate/assessment.js';
import type { LinkGraph } from './graph/link-graph.js';
import type { Plan } from './lookup/plan.js';
import { preferredIn, type Rank, rankerOf } from './result/candidates.js';
import { findHints } from './result/hints.js';
import { type RawSet, rawSetsOf } from './result/raw-sets.js';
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

/** A run whose links are judged, for a caller who wants each seed's candidates. */
export interface RankedRun extends Pick<Resolution, 'incompleteBecause' | 'sources'> {
  rank: Rank;
  /** Whether the policy gives links a probability. */
  isWeighed: boolean;
  /** Those of `incompleteBecause` that say that the search stopped at its limit of IRIs or of links. */
  limits: string[];
  rawSets(): RawSet[];
  /** Asks the sources once more, so call it while the run is open. */
  findHints(): Promise<string[]>;
  /** Describes the sets, and finishes the named graphs if the run keeps them. Call it once at most. */
  describe(hints: string[]): Resolution;
}

function resolutionOf(plan: Plan, run: Run, curated: CuratedRun, roots: Int32Array, hints: string[]): Resolution {
  const { graph, infos, sources, incompleteBecause, notes } = curated;
  const setContext: SetContext = {
    graph,
    sources: infos,
    registry: plan.namingRegistry,
    confidence: run.policy.weighs ? confidenceIn(graph) : undefined,
    preferred: run.prefer && preferredIn(graph, run.prefer),
  };
  return {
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
}

/** Searches from the seeds and judges the links. */
export async function runRanking(environment: RunEnvironment, run: Run): Promise<RankedRun> {
  const { plan } = environment;
  const curated = await crawlAndCurate(environment, run);
  const { graph, spellings, curator, provenance, incompleteBecause, sources, limits, leftOut } = curated;
  graph.keepFirstSeeds();
  let roots: Int32Array | undefined;
  const components = (): Int32Array => {
    roots ??= graph.components();
    return roots;
  };
  return {
    rank: rankerOf(graph, curator.judged),
    isWeighed: run.policy.weighs,
    limits,
    incompleteBecause,
    sources,
    rawSets: () => rawSetsOf(curated, plan, run.seeds, leftOut),
    findHints: async () =>
      plan.joinsSpellings
        ? findHints({ graph, roots: components(), sources: run.sources, plan, spellings, signal: run.signal })
        : [],
    describe(hints) {
      const resolution = resolutionOf(plan, run, curated, components(), hints);
      if (run.keepsGraphs) {
        curator.finishGraphs();
        provenance.end(resolution);
      }
      return resolution;
    },
  };
}

/** Runs one resolution, from seeds to sets. */
export async function runResolution(environment: RunEnvironment, run: Run): Promise<Resolution> {
  const ranked = await runRanking(environment, run);
  return ranked.describe(await ranked.findHints());
}
