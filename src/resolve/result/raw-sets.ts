import type { Seed } from '../../rdf/seeds/seed.js';
import { isBlank } from '../../rdf/terms.js';
import { groupBy, unique } from '../../util/collections.js';
import { UnionFind } from '../../util/union-find.js';
import { mayBePlaceholder } from '../curate/placeholders.js';
import { type Link, OWN_STEP } from '../graph/link-graph.js';
import type { Finding, Plan } from '../lookup/plan.js';
import type { RunParts } from '../setup.js';
import { isDeadEnd, Reach } from './reach.js';

/** The IRIs that a search reached from some seeds, whatever the policy made of their links. */
export interface RawSet {
  iris: string[];
  /** Whether a limit kept the search from reaching all of it. */
  isCut: boolean;
  /** The number of its links, by the URL of each source that gave any. */
  links: Map<string, number>;
  /** The seeds that would each have found this very set alone. Of a set that is cut, these are all. */
  seeds: Seed[];
  /** The seeds that would have found less without the others, in groups that would have found the same. */
  helped: Seed[][];
  /** Members that would have found this very set as seeds. */
  starts(): string[];
}

function countsOf(links: Link[], { infos }: RunParts): RawSet['links'] {
  const counts = new Map<string, number>();
  for (const { source } of links)
    if (source !== OWN_STEP) counts.set(infos[source].url, (counts.get(infos[source].url) ?? 0) + 1);
  return counts;
}

function sortSeeds(
  seeds: Seed[],
  nodes: number[],
  reach: Reach,
): Pick<RawSet, 'seeds' | 'helped'> & { zones: number[] } {
  const zones = unique(nodes.filter((node) => reach.matters(node)).map((node) => reach.zones[node]));
  const sorted = { seeds: [] as Seed[], helped: [] as Seed[][], zones: [] as number[] };
  // A seed without links is all that its own search would find.
  const groups = groupBy(seeds, (seed) => reach.startsOf(seed).join() || seed.iri);
  for (const group of groups.values()) {
    const starts = reach.startsOf(group[0]);
    const reached = reach.closureOf(starts);
    const findsAll = starts.length > 0 && zones.every((zone) => reached.has(zone));
    if (findsAll || groups.size === 1) sorted.seeds = sorted.seeds.concat(group);
    else sorted.helped.push(group);
    if (findsAll && starts.length === 1) sorted.zones.push(starts[0]);
  }
  return sorted;
}

/**
 * The raw sets of a run's seeds. `leftOut` are the findings that a limit may have had no room for, or `undefined` if
 * any set may be cut.
 */
export function rawSetsOf(run: RunParts, plan: Plan, seeds: Seed[], leftOut: Finding[] | undefined): RawSet[] {
  const { graph } = run;
  const joined = new UnionFind(graph.nodes.length);
  for (const { from, to } of graph.links) if (!isDeadEnd(graph, from) && !isDeadEnd(graph, to)) joined.join(from, to);
  const roots = joined.roots();
  const members = groupBy(roots.keys(), (node) => roots[node]);
  const links = groupBy(graph.links, ({ from, to }) => roots[isDeadEnd(graph, from) ? to : from]);
  const lacking = leftOut
    ?.map(({ subject, object }) => [subject, object])
    .filter((ends) => ends.some((end) => graph.numberOf(end) === undefined));
  const cut = new Set(lacking?.flat().flatMap((end) => graph.spellingsOf(end).map((node) => roots[node])));
  const reach = new Reach(run, plan);
  const byRoot = groupBy(seeds, ({ iri }) => roots[graph.numberOf(iri) as number]);
  return Array.from(byRoot, ([root, own]): RawSet => {
    const nodes = members.get(root) as number[];
    const irisOf = (some: number[]): string[] => some.map((node) => graph.nodes[node].iri);
    // A seed that is junk is asked about, and so leads to the sets of its neighbours.
    const isJunk = isDeadEnd(graph, root);
    const isCut = !lacking || cut.has(root) || (lacking.length > 0 && isJunk);
    const sorted = isCut || isJunk ? { seeds: own, helped: [], zones: [] } : sortSeeds(own, nodes, reach);
    return {
      iris: irisOf(nodes),
      isCut,
      links: countsOf(links.get(root) ?? [], run),
      seeds: sorted.seeds,
      helped: sorted.helped,
      starts() {
        const zones = new Set<number>(sorted.zones);
        const iris = irisOf(nodes.filter((node) => zones.has(reach.zones[node])));
        // A placeholder that is rejected is parted from its other spellings too, so cannot stand for them.
        return iris.filter((iri) => !isBlank(iri) && !mayBePlaceholder(iri));
      },
    };
  });
}
