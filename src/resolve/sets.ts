import { groupBy, unique } from '../collections.js';
import { compareText, isHttp } from '../rdf/iri.js';
import { isBlank } from '../rdf/terms.js';
import type { SourceInfo } from '../sources/types.js';
import { type Link, type LinkGraph, OWN_STEP, otherEnd } from './link-graph.js';
import type { IdentitySet, Step } from './types.js';

export interface SetContext {
  graph: LinkGraph;
  sources: SourceInfo[];
  looserPredicates: Set<string>;
  belonging?: ArrayLike<number>;
}

/** Orders IRIs as candidates for a set's canonical one. */
export function compareCandidates(a: string, b: string): number {
  return Number(isHttp(b)) - Number(isHttp(a)) || a.length - b.length || compareText(a, b);
}

/** Everyone who asserts this link, in either direction. */
export function assertersOf(link: Link, graph: LinkGraph, sources: SourceInfo[]): string[] {
  const alike = graph.between(link.from, link.to).filter(({ predicate }) => predicate === link.predicate);
  return unique(alike.flatMap(({ source }) => sources[source]?.url ?? [])).sort();
}

/** Walks out from a seed, taking a looser predicate only where identity proper leads no further. */
function describeSet(seeds: number[], { graph, sources, looserPredicates, belonging }: SetContext): IdentitySet {
  const steps = new Map<string, Step>();
  const related = new Map<string, string>();
  const reached = new Set([seeds[0]]);
  /** The nearest node on the way back to the seed that has a name. */
  const shownAs = new Map([[seeds[0], graph.nodes[seeds[0]].iri]]);
  const looser: [number, Link][] = [];
  const take = (node: number, link: Link): number => {
    const other = otherEnd(link, node);
    const { iri } = graph.nodes[other];
    const from = shownAs.get(node) ?? '';
    const relation = looserPredicates.has(link.predicate) ? link.predicate : related.get(graph.nodes[node].iri);
    reached.add(other);
    shownAs.set(other, isBlank(iri) ? from : iri);
    steps.set(iri, {
      from,
      predicate: link.predicate,
      isSubject: link.from === other,
      sources: assertersOf(link, graph, sources),
    });
    if (relation) related.set(iri, relation);
    return other;
  };
  const spread = (start: number): void => {
    const queue = [start];
    // A step of our own is shown only where no source's link leads to the member.
    const own: [number, Link][] = [];
    for (let place = 0; place < queue.length || own.length > 0; place++) {
      while (place === queue.length && own.length > 0) {
        const [from, link] = own.pop() as [number, Link];
        if (!reached.has(otherEnd(link, from))) queue.push(take(from, link));
      }
      const node = queue[place];
      for (const link of graph.nodes[node]?.links ?? []) {
        if (link.rejected || reached.has(otherEnd(link, node))) continue;
        if (looserPredicates.has(link.predicate)) looser.push([node, link]);
        else if (link.source === OWN_STEP) own.push([node, link]);
        else queue.push(take(node, link));
      }
    }
  };
  spread(seeds[0]);
  for (const [node, link] of looser) if (!reached.has(otherEnd(link, node))) spread(take(node, link));

  const named = [...reached].filter((node) => !isBlank(graph.nodes[node].iri));
  named.sort((a, b) => compareText(graph.nodes[a].iri, graph.nodes[b].iri));
  const members = named.map((node) => graph.nodes[node].iri);
  const inOrder = <Value>(map: Map<string, Value>): Record<string, Value> =>
    Object.fromEntries(members.filter((iri) => map.has(iri)).map((iri) => [iri, map.get(iri) as Value]));
  // A member is the same as the seed if both belong with their community. Of two alone, one link is all there is.
  const sureOf = (node: number, of: ArrayLike<number>): number =>
    node === seeds[0] ? 1 : Math.round(100 * of[node] * (named.length > 2 ? of[seeds[0]] : 1)) / 100;
  return {
    canonical: members.reduce((best, iri) => (compareCandidates(iri, best) < 0 ? iri : best)),
    seeds: seeds.map((seed) => graph.nodes[seed].iri),
    members,
    steps: inOrder(steps),
    ...(related.size > 0 && { related: inOrder(related) }),
    ...(belonging && {
      confidence: Object.fromEntries(named.map((node, index) => [members[index], sureOf(node, belonging)])),
    }),
  };
}

/** The sets that the links still standing make around the seeds, in the order of the seeds. */
export function describeSets(roots: Int32Array, context: SetContext): IdentitySet[] {
  return [...groupBy(context.graph.seeds, (seed) => roots[seed]).values()].map((seeds) => describeSet(seeds, context));
}
