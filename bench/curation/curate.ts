import { isBlank } from '../../src/rdf/terms.js';
import { confidenceIn } from '../../src/resolve/curate/assessment.js';
import type { Weights } from '../../src/resolve/curate/graph/weights.js';
import { loadPolicy } from '../../src/resolve/curate/policy.js';
import { curateFiles } from '../../src/resolve/files/curate.js';
import { type LinkGraph, OWN_STEP } from '../../src/resolve/graph/link-graph.js';
import { GraphStore } from '../../src/resolve/graph/store.js';
import { groupBy } from '../../src/util/collections.js';
import { type LabelledGraph, PLAN } from './datasets.js';
import { type Prediction, UNKNOWN } from './scores.js';

export interface Variant {
  policy: string;
  weights?: Weights;
  withRedirects?: boolean;
}

export interface Outcome {
  graph: LinkGraph;
  /** Every labelled term is in one. */
  sets: string[][];
  /** Each link between labelled terms, and each labelled member against the best-linked member of its set. */
  links: Prediction[];
  members: Prediction[];
}

/** Whether two nodes name one thing, if the labels tell. */
export function isRight(graph: LinkGraph, labels: Map<string, string>, a: number, b: number): boolean | undefined {
  const [first, second] = [a, b].map((node) => labels.get(graph.nodes[node].iri) ?? UNKNOWN);
  return first === UNKNOWN || second === UNKNOWN ? undefined : first === second;
}

function describe(graph: LinkGraph, { labels }: LabelledGraph): Outcome {
  const roots = graph.components();
  const named = [...graph.nodes.keys()].filter((node) => !isBlank(graph.nodes[node].iri));
  const groups = [...groupBy(named, (node) => (roots[node] < 0 ? -1 - node : roots[node])).values()];
  const predict = (a: number, b: number, probability: number): Prediction[] => {
    const truth = isRight(graph, labels, a, b);
    return truth === undefined || a === b ? [] : [[probability, truth]];
  };
  const confidence = confidenceIn(graph);
  const members = groups.flatMap((nodes) => {
    const known = nodes.filter((node) => isRight(graph, labels, node, node));
    const [seed] = known.toSorted((a, b) => graph.nodes[b].links.length - graph.nodes[a].links.length);
    return known.flatMap((node) => predict(seed, node, confidence(seed, node)));
  });
  const unlinked = [...labels.keys()].filter((iri) => graph.numberOf(iri) === undefined);
  return {
    graph,
    sets: [...groups.map((nodes) => nodes.map((node) => graph.nodes[node].iri)), ...unlinked.map((iri) => [iri])],
    links: graph.links.flatMap(({ from, to, source, rejected, probability = rejected ? 0 : 1 }) =>
      source === OWN_STEP ? [] : predict(from, to, probability),
    ),
    members,
  };
}

/** Judges every link of one graph. */
export async function curate(labelled: LabelledGraph, { policy, weights, withRedirects }: Variant): Promise<Outcome> {
  const store = new GraphStore();
  const { graph } = await curateFiles(
    { plan: PLAN, catalogs: [], recorded: {} },
    {
      files: labelled.files,
      sources: withRedirects && labelled.redirects ? [labelled.redirects] : [],
      policy: await loadPolicy(policy),
      weights,
      maxIrisFor: () => Number.POSITIVE_INFINITY,
      store,
      keepsGraphs: false,
      signal: new AbortController().signal,
    },
  );
  store.free();
  return describe(graph, labelled);
}
