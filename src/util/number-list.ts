/** Numbers by their place, outside the heap. It grows as places are set, and has 0 in all others. */
export class NumberList {
  #values = new Float64Array(64);

  at(place: number): number {
    return place < this.#values.length ? this.#values[place] : 0;
  }

  set(place: number, value: number): void {
    if (place >= this.#values.length) {
      const old = this.#values;
      this.#values = new Float64Array(Math.ceil(1.5 * (place + 1)));
      this.#values.set(old);
    }
    this.#values[place] = value;
  }
}
