import { append } from '../../util/collections.js';
import type { Content } from '../content/content.js';
import type { Name, Spellings } from '../lookup/spellings.js';
import type { Verdict } from '../types.js';

/** The `source` of a step that samelive makes itself. */
export const OWN_STEP = -1;

/** One source's statement about two nodes. */
export interface Link {
  from: number;
  to: number;
  predicate: string;
  source: number;
  iteration: number;
  /** Set by the user's decisions; no rule can reject it. */
  isPinned?: boolean;
  /** Whether the source wrote the object as a string. */
  wasString?: boolean;
  /** Set where that string has a language tag or a datatype. */
  isTagged?: boolean;
  /** Set where it is followed only because the user added its predicate. */
  isLooser?: boolean;
  /** What it rests on, where a source does not simply state it. */
  basis?: string;
  /** The chance that it is right, once it has been judged. */
  probability?: number;
  rejected?: Verdict;
}

export interface Node extends Name {
  iri: string;
  /** The `i` of the `same:Qi` that holds it. */
  iteration: number;
  links: Link[];
  /** Whether the sources have answered about it. */
  isAsked: boolean;
  rotten?: Verdict;
  isOrphan?: boolean;
}

export function otherEnd({ from, to }: Link, node: number): number {
  return from === node ? to : from;
}

/** The links of a run as a graph over numbered nodes, for what SPARQL computes badly. The store has the same links. */
export class LinkGraph {
  readonly nodes: Node[] = [];
  readonly links: Link[] = [];
  /** Statements that two nodes differ. */
  readonly vetoes: Link[] = [];
  /** The page that each dereferenced node redirects to, with its spelling folded. */
  readonly destinations = new Map<number, string>();
  /** What the sources say about each name, by its key. */
  readonly contents = new Map<string, Content>();
  readonly seeds: number[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #byKey = new Map<string, number[]>();
  readonly #spellings: Spellings;

  constructor(spellings: Spellings) {
    this.#spellings = spellings;
  }

  numberOf(iri: string): number | undefined {
    return this.#numbers.get(iri);
  }

  /** The nodes that spell the same name as an IRI, in the order in which they were added. */
  spellingsOf(iri: string): number[] {
    return this.#byKey.get(this.#spellings.keyOf(iri)) ?? [];
  }

  labelOf(node: number): string | undefined {
    return this.contents.get(this.nodes[node].key)?.label;
  }

  addNode(iri: string, iteration: number): number {
    const { key, authority, junk } = this.#spellings.nameOf(iri);
    this.#numbers.set(iri, this.nodes.length);
    append(this.#byKey, key, this.nodes.length);
    return this.nodes.push({ iri, key, authority, junk, iteration, links: [], isAsked: false }) - 1;
  }

  /** Makes a seed of every node, after the first seeds. */
  seedAll(): void {
    for (const [node, { iteration }] of this.nodes.entries()) if (iteration > 0) this.seeds.push(node);
  }

  /** Undoes `seedAll`. */
  keepFirstSeeds(): void {
    const added = this.seeds.findIndex((node) => this.nodes[node].iteration > 0);
    if (added >= 0) this.seeds.length = added;
  }

  addLink(link: Link): void {
    this.links.push(link);
    this.nodes[link.from].links.push(link);
    this.nodes[link.to].links.push(link);
  }

  /** The links between two nodes, in either direction. */
  between(a: number, b: number): Link[] {
    const [near, far] = this.nodes[a].links.length <= this.nodes[b].links.length ? [a, b] : [b, a];
    return this.nodes[near].links.filter((link) => otherEnd(link, near) === far);
  }

  /** For each node, the first seed that it is joined to by links that are not rejected, or -1. */
  components(): Int32Array {
    const roots = new Int32Array(this.nodes.length).fill(-1);
    for (const seed of this.seeds) {
      if (roots[seed] >= 0) continue;
      roots[seed] = seed;
      const queue = [seed];
      for (const node of queue) {
        for (const link of this.nodes[node].links) {
          const other = otherEnd(link, node);
          if (link.rejected || roots[other] >= 0) continue;
          roots[other] = seed;
          queue.push(other);
        }
      }
    }
    return roots;
  }
}
