import { ensure } from '../../collections.js';
import type { Graph } from './graph.js';

/** What the links entail. An entity is a class of terms under identity, known by the number of one of them. */
export class Identity {
  readonly entityOf: Int32Array;
  /** For each entity, those that `owl:differentFrom` sets apart from it. */
  readonly #opposites = new Map<number, Set<number>>();

  constructor({ size, same, different }: Graph) {
    const parents = new Int32Array(size).map((_, term) => term);
    const find = (start: number): number => {
      let term = start;
      while (parents[term] !== term) {
        parents[term] = parents[parents[term]];
        term = parents[term];
      }
      return term;
    };
    for (const [first, second] of same) parents[find(first)] = find(second);
    this.entityOf = parents.map((_, term) => find(term));
    for (const [first, second] of different) {
      ensure(this.#opposites, find(first), () => new Set<number>()).add(find(second));
      ensure(this.#opposites, find(second), () => new Set<number>()).add(find(first));
    }
  }

  get knowsDifferences(): boolean {
    return this.#opposites.size > 0;
  }

  /** The entities that hold two terms said to be different. */
  get contradictions(): number[] {
    return [...this.#opposites.keys()].filter((entity) => this.areDifferent(entity, entity));
  }

  areDifferent(first: number, second: number): boolean {
    return this.#opposites.get(first)?.has(second) ?? false;
  }

  /**
   * Whether a value on one side is known to differ from one on the other. Two values that both sides have do not
   * count: two records of a film do not disagree because its two stars are different people.
   */
  discerns(first: readonly number[], second: readonly number[]): boolean {
    const [left, right] = [new Set(first), new Set(second)];
    for (const value of first) {
      const opposites = this.#opposites.get(value);
      if (!opposites) continue;
      for (const other of opposites.size < right.size ? opposites : right) {
        if (!opposites.has(other) || !right.has(other)) continue;
        if (value === other || !right.has(value) || !left.has(other)) return true;
      }
    }
    return false;
  }
}
