/** Disjoint sets of the numbers below `size`. */
export class UnionFind {
  #parents: Int32Array;

  constructor(size: number) {
    this.#parents = new Int32Array(size).map((_, member) => member);
  }

  /** Makes room for a number beyond the first size. */
  include(member: number): void {
    const old = this.#parents;
    if (member >= old.length) this.#parents = new Int32Array(2 * member + 1).map((_, each) => old[each] ?? each);
  }

  rootOf(start: number): number {
    const parents = this.#parents;
    let member = start;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  /** The root of `second` becomes that of both. */
  join(first: number, second: number): void {
    this.#parents[this.rootOf(first)] = this.rootOf(second);
  }

  /** Each member's root. */
  roots(): Int32Array {
    return this.#parents.map((_, member) => this.rootOf(member));
  }
}
