import type { Seed } from '../../rdf/seeds/seed.js';
import { otherSpellings } from '../../rdf/spelling.js';
import { append, unique } from '../../util/collections.js';
import { UnionFind } from '../../util/union-find.js';
import { type Link, type LinkGraph, OWN_STEP } from '../graph/link-graph.js';
import type { Plan } from '../lookup/plan.js';
import type { RunParts } from '../setup.js';

/** A search does not go on past junk, unless a pin says so. */
export function isDeadEnd(graph: LinkGraph, node: number): boolean {
  const { junk, links } = graph.nodes[node];
  return junk !== undefined && !links.some(({ isPinned }) => isPinned);
}

/**
 * Tells what a search from one seed would have found of a run's graph. Most links are found from both ends, and form
 * zones. A few lead only one way, such as that from a rare spelling to the usual one.
 */
export class Reach {
  readonly #run: RunParts;
  readonly #plan: Plan;
  /** For each node, the number of its zone. */
  readonly zones: Int32Array;
  readonly #next = new Map<number, number[]>();
  /** The subjects of vetoes. */
  readonly #vetoing: Set<number>;

  constructor(run: RunParts, plan: Plan) {
    const { graph } = run;
    this.#run = run;
    this.#plan = plan;
    this.#vetoing = new Set(graph.vetoes.map(({ from }) => from));
    const joined = new UnionFind(graph.nodes.length);
    const oneWay: [from: number, to: number][] = [];
    const connect = (from: number, to: number, leadsBack: boolean): void => {
      if (leadsBack) joined.join(from, to);
      else oneWay.push([from, to]);
    };
    for (const link of graph.links) {
      if (link.source !== OWN_STEP && !isDeadEnd(graph, link.from) && !isDeadEnd(graph, link.to))
        connect(link.from, link.to, this.#leadsBack(link));
    }
    for (const [node, { iri }] of graph.nodes.entries()) {
      if (graph.spellingsOf(iri).length === 1 || !this.#hasLinks(node)) continue;
      for (const other of this.#foundBy(iri)) connect(node, other, this.#finds(graph.nodes[other].iri, node));
    }
    this.zones = joined.roots();
    for (const [from, to] of oneWay) append(this.#next, this.zones[from], this.zones[to]);
  }

  /** Whether a node adds to its set: something is said about it, or it is a seed that stands for another name. */
  matters(node: number): boolean {
    const { nodes } = this.#run.graph;
    return (
      this.#hasLinks(node) ||
      this.#vetoing.has(node) ||
      nodes[node].links.some(({ from, to }) => nodes[from].key !== nodes[to].key)
    );
  }

  /** The zones in which the search from a seed begins, sorted. */
  startsOf({ iri, given }: Seed): number[] {
    const { graph } = this.#run;
    const hasLinks = (node: number): boolean => this.#hasLinks(node);
    const usual = this.#foundBy(iri);
    const rare = usual.some(hasLinks) ? [] : otherSpellings(iri).flatMap((guess) => this.#foundBy(guess));
    const page = given === iri ? undefined : graph.numberOf(given);
    const nodes = [...usual, ...rare.filter(hasLinks), ...(page !== undefined && hasLinks(page) ? [page] : [])];
    return unique(nodes.map((node) => this.zones[node])).sort((a, b) => a - b);
  }

  /** All zones that a search from these gets to. */
  closureOf(starts: number[]): Set<number> {
    const reached = new Set(starts);
    for (const zone of reached) for (const next of this.#next.get(zone) ?? []) reached.add(next);
    return reached;
  }

  #hasLinks(node: number): boolean {
    return this.#run.graph.nodes[node].links.some(({ source }) => source !== OWN_STEP);
  }

  /** A source in memory can be searched for any spelling and any string. */
  #isInMemory({ source }: Link): boolean {
    const kind = this.#run.infos[source]?.kind;
    return kind === 'file' || kind === 'document';
  }

  #leadsBack(link: Link): boolean {
    const { kind } = this.#run.infos[link.source];
    if (kind === 'documents' || kind === 'web') return false;
    return !link.isTagged || kind === 'index' || this.#isInMemory(link);
  }

  #finds(iri: string, node: number): boolean {
    const { iri: spelling, links } = this.#run.graph.nodes[node];
    return this.#plan.registry.spellingsOf(iri).includes(spelling) || links.some((link) => this.#isInMemory(link));
  }

  /** The nodes that asking about an IRI finds statements on. */
  #foundBy(iri: string): number[] {
    const { graph } = this.#run;
    return graph
      .spellingsOf(iri)
      .filter((node) =>
        graph.nodes[node].iri === iri ? this.matters(node) : this.#hasLinks(node) && this.#finds(iri, node),
      );
  }
}
