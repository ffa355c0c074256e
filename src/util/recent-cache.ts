/**
 * Keeps the values used most recently, up to a total weight. It holds two generations and drops the older as a whole,
 * so a hit needs no bookkeeping.
 */
export class RecentCache<Value> {
  readonly #half: number;
  readonly #weigh: (value: Value) => number;
  #recent = new Map<string, Value>();
  #old = new Map<string, Value>();
  #weight = 0;

  constructor(capacity: number, weigh: (value: Value) => number = () => 1) {
    this.#half = capacity / 2;
    this.#weigh = weigh;
  }

  get(key: string): Value | undefined {
    const recent = this.#recent.get(key);
    if (recent !== undefined) return recent;
    const old = this.#old.get(key);
    if (old !== undefined) this.set(key, old);
    return old;
  }

  set(key: string, value: Value): void {
    if (this.#weight >= this.#half) {
      this.#old = this.#recent;
      this.#recent = new Map();
      this.#weight = 0;
    }
    this.#recent.set(key, value);
    this.#weight += this.#weigh(value);
  }
}
