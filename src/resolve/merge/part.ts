import type { ChooseCanonical } from '../../closure/use/canonical.js';
import { isBlank, withBlankShown } from '../../rdf/terms.js';
import { EXACT_MATCH, SPELLED_AS } from '../../rdf/vocabulary.js';
import { append, ensure, groupBy } from '../../util/collections.js';
import type { Link, LinkGraph, Node } from '../graph/link-graph.js';
import type { CuratedRun } from '../setup.js';
import type { RejectedLink } from '../types.js';

/** What a merge needs of one judged chunk, as plain data. */
export interface MergedPart {
  /** Each set's canonical name, and then its members. A name that is in no set is its own. */
  sets: string[][];
  /** The keys that have a name in another spelling, each with its set's place, or -1 where a veto parts its names. */
  keys: [key: string, set: number][];
  /** The names whose links are all weaker than `owl:sameAs`, each with the predicate of the first. */
  weaker: [name: string, predicate: string][];
  /** The rejected links of the graph itself, in the form of `textOfLink`. */
  dropped: string[];
  refused: RejectedLink[];
}

export function textOfLink(subject: string, predicate: string, object: string): string {
  return `${subject} ${predicate} ${object}`;
}

function weakerPredicateOf({ links }: Node): string | undefined {
  const isStated = ({ rejected, predicate }: Link): boolean => !rejected && predicate !== SPELLED_AS;
  const isStrong = (link: Link): boolean => isStated(link) && !link.isLooser && link.predicate !== EXACT_MATCH;
  return links.some(isStrong) ? undefined : links.find(isStated)?.predicate;
}

function refusedIn({ graph, infos }: CuratedRun, links: Link[]): RejectedLink[] {
  const refused = new Map<string, RejectedLink>();
  for (const { from, to, predicate, source, rejected, probability } of links) {
    if (!rejected) continue;
    const [subject, object] = [from, to].map((node) => withBlankShown(graph.nodes[node].iri));
    const create = (): RejectedLink => ({ subject, predicate, object, ...rejected, probability, sources: [] });
    ensure(refused, textOfLink(subject, predicate, object), create).sources.push(infos[source].url);
  }
  return [...refused.values()];
}

function keysOf(graph: LinkGraph, own: number[], placeOf: (node: number) => number): MergedPart['keys'] {
  const respelled = own.filter((node) => graph.nodes[node].key !== graph.nodes[node].iri);
  return Array.from(
    groupBy(respelled, (node) => graph.nodes[node].key),
    ([key, [first]]) => {
      const areTogether = graph.spellingsOf(graph.nodes[first].iri).every((node) => placeOf(node) === placeOf(first));
      return [key, areTogether ? placeOf(first) : -1];
    },
  );
}

/** Describes the sets and the rejected links of the nodes that `isOwn` accepts. The graph to merge is source 0. */
export function mergedPartOf(run: CuratedRun, choose: ChooseCanonical, isOwn: (node: number) => boolean): MergedPart {
  const { graph } = run;
  const roots = graph.components().map((root, node) => (root < 0 ? node : root));
  const members = new Map<number, string[]>();
  for (const [node, { iri }] of graph.nodes.entries()) append(members, roots[node], iri);
  const own = [...graph.nodes.keys()].filter(isOwn);
  const places = new Map<number, number>();
  const sets: string[][] = [];
  const weaker: MergedPart['weaker'] = [];
  for (const node of own) {
    const place = ensure(places, roots[node], () => {
      const names = members.get(roots[node]) as string[];
      const iris = names.filter((name) => !isBlank(name));
      return sets.push([iris.length > 0 ? choose(iris) : names[0]]) - 1;
    });
    const { iri } = graph.nodes[node];
    const predicate = weakerPredicateOf(graph.nodes[node]);
    sets[place].push(iri);
    if (predicate) weaker.push([iri, predicate]);
  }
  const rejected = graph.links.filter(({ rejected, source, from }) => rejected && source >= 0 && isOwn(from));
  return {
    sets,
    keys: keysOf(graph, own, (node) => places.get(roots[node]) ?? -1),
    weaker,
    dropped: rejected
      .filter(({ source }) => source === 0)
      .map(({ from, predicate, to }) => textOfLink(graph.nodes[from].iri, predicate, graph.nodes[to].iri)),
    refused: refusedIn(run, rejected),
  };
}
