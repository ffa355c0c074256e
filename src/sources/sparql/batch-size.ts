const FIRST_PATIENCE = 2;
const REMEMBERED_PATIENCE = 32;

/**
 * Learns how many terms an endpoint takes in a query. A failure halves the size. Since it may have been a fluke, or
 * the fault of one term, a run of successes doubles it again, and each such try that fails makes the next one rarer.
 */
export class BatchSize {
  #limit: number;
  #largestAnswered = 0;
  #streak = 0;
  #patience: number;
  #isTrying = false;

  constructor(remembered?: number) {
    this.#limit = remembered ?? Number.POSITIVE_INFINITY;
    this.#patience = remembered ? REMEMBERED_PATIENCE : FIRST_PATIENCE;
  }

  get limit(): number {
    return this.#limit;
  }

  /** The size worth remembering, if one was found. */
  get learnt(): number | undefined {
    if (!Number.isFinite(this.#limit)) return undefined;
    return this.#isTrying ? Math.ceil(this.#limit / 2) : this.#limit;
  }

  failed(size: number): void {
    if (size <= this.#largestAnswered || size > this.#limit) return;
    if (this.#isTrying) this.#patience *= 4;
    this.#limit = Math.max(this.#largestAnswered, Math.ceil(size / 2));
    this.#isTrying = false;
    this.#streak = 0;
  }

  /** `isFull`: the batch was as large as the limit let it be. */
  answered(size: number, isFull: boolean): void {
    this.#largestAnswered = Math.max(this.#largestAnswered, size);
    if (!isFull) return;
    if (this.#isTrying) this.#patience = FIRST_PATIENCE;
    this.#isTrying = ++this.#streak >= this.#patience;
    if (!this.#isTrying) return;
    this.#limit *= 2;
    this.#streak = 0;
  }
}
