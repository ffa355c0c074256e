import { compareText } from '../../rdf/iri.js';
import { append } from '../../util/collections.js';
import { assess, confidenceIn } from '../curate/assessment.js';
import type { Weights } from '../curate/graph/weights.js';
import type { LinkGraph } from '../graph/link-graph.js';
import type { Finding } from '../lookup/plan.js';

/** Each measurement of the communities is reused until the graph has grown by this factor. */
const REMEASURE_AT_GROWTH = 1.25;

/**
 * Decides which new IRIs a run takes in. While there is room, it takes all. Once an iteration would pass the limit, a
 * policy that weighs evidence goes on with the seeds' own communities first, and the deferred IRIs get the room that is
 * left at the end.
 */
export class IriBudget {
  /** The findings of the iterations in which an IRI was left out for good. */
  leftOut: Finding[] = [];
  readonly #graph: LinkGraph;
  #maxIris: number;
  readonly #weights: Weights | undefined;
  #deferred: Finding[] = [];
  #trust: number[] = [];

  constructor(graph: LinkGraph, maxIris: number, weights: Weights | undefined) {
    this.#graph = graph;
    this.#maxIris = maxIris;
    this.#weights = weights;
  }

  raise(iris: number): void {
    this.#maxIris += iris;
  }

  /** Takes the deferred findings, or none if there is no room. Call it once nothing else is left to do. */
  takeDeferred(): Finding[] {
    const findings = this.#deferred;
    this.#deferred = [];
    if (this.#room === 0) this.leftOut = this.leftOut.concat(findings);
    return this.#room === 0 ? [] : findings;
  }

  /** Gives the new IRIs of these findings that the run takes in, sorted. */
  admit(findings: Finding[], mayDefer: boolean): string[] {
    const graph = this.#graph;
    const byParent = new Map<number, Finding[]>();
    for (const finding of findings) {
      const [from, to] = [graph.numberOf(finding.subject), graph.numberOf(finding.object)];
      if (from !== undefined && to !== undefined) continue;
      const parent = from ?? to ?? graph.spellingsOf(finding.subject)[0] ?? graph.spellingsOf(finding.object)[0];
      append(byParent, parent ?? -1, finding);
    }
    const newIn = (some: Finding[]): string[] =>
      [...new Set(some.flatMap(({ subject, object }) => [subject, object]))].filter(
        (iri) => graph.numberOf(iri) === undefined,
      );
    const fresh = newIn([...byParent.values()].flat()).sort();
    const isOverBudget = fresh.length > this.#room || this.#deferred.length > 0;
    if (!isOverBudget || !mayDefer || !this.#weights) {
      if (fresh.length > this.#room) this.leftOut = this.leftOut.concat(findings);
      return fresh.slice(0, this.#room);
    }

    this.#measureTrust(this.#weights);
    const groups = [...byParent].map(([parent, some]) => ({
      some,
      children: newIn(some).sort(),
      trust: this.#trust[parent] ?? 1,
    }));
    groups.sort(
      (a, b) => b.trust - a.trust || a.children.length - b.children.length || compareText(a.children[0], b.children[0]),
    );
    const admitted = new Set<string>();
    for (const { some, children, trust } of groups) {
      const more = children.filter((iri) => !admitted.has(iri));
      // Defer the new neighbours of a node if they would take most of the room: their number alone makes them doubtful.
      if (trust > 0 && 2 * more.length <= this.#room - admitted.size) for (const iri of more) admitted.add(iri);
      else for (const finding of some) this.#deferred.push(finding);
    }
    return [...admitted].sort();
  }

  get #room(): number {
    return Math.max(0, this.#maxIris - this.#graph.nodes.length);
  }

  /** Measures how sure it is that each node belongs with a seed. It is 0 in a community without a seed. */
  #measureTrust(weights: Weights): void {
    const graph = this.#graph;
    if (graph.nodes.length < this.#trust.length * REMEASURE_AT_GROWTH) return;
    const communities = assess(graph, weights).flatMap((component) => component.communities);
    const confidence = confidenceIn(graph);
    const seeds = new Set(graph.seeds);
    this.#trust = graph.nodes.map(() => 0);
    for (const { units } of communities) {
      const nodes = units.flatMap((unit) => unit.nodes);
      const seed = nodes.find((node) => seeds.has(node));
      if (seed !== undefined) for (const node of nodes) this.#trust[node] = confidence(seed, node);
    }
  }
}
