import { type ByteReader, ByteWriter } from '../layout/bytes.js';
import { ID_BYTES } from '../layout/term-block.js';

/**
 * Union-find over the ranks of terms, in 4 bytes a term. A set's root is its least rank, which has the least hash, and
 * that hash is the set's id: so a set has the same id however its index came about.
 */
export class Closure {
  readonly setSizes = new Map<number, number>();
  /** A parent's rank, or for a root minus the size of its set. Once a term is written: the number of its set. */
  readonly #parents: Int32Array;
  readonly #writer = new ByteWriter();
  #sets: number;
  #ids?: Int32Array;
  #written = 0;
  #setsWritten = 0;

  constructor(terms: number) {
    this.#parents = new Int32Array(terms).fill(-1);
    this.#sets = terms;
  }

  get sets(): number {
    return this.#sets;
  }

  unite(pairs: Uint32Array): void {
    const parents = this.#parents;
    for (let at = 0; at < pairs.length; at += 2) {
      const a = this.#root(pairs[at]);
      const b = this.#root(pairs[at + 1]);
      if (a === b) continue;
      parents[Math.min(a, b)] += parents[Math.max(a, b)];
      parents[Math.max(a, b)] = Math.min(a, b);
      this.#sets--;
    }
  }

  /** Step 5: completes the next bucket's draft with ids and sizes. The result is valid until the next call. */
  finishBlock(draft: ByteReader, count: number): Buffer {
    this.#ids ??= new Int32Array(2 * this.#sets);
    const [parents, ids, writer] = [this.#parents, this.#ids, this.#writer];
    writer.length = 0;
    writer.byte(count);
    for (let slot = 1; slot <= count; slot++) writer.byte(draft.bytes[draft.at + slot * ID_BYTES - 1]);
    const sizes: number[] = [];
    for (let slot = 0; slot < count; slot++) {
      const rank = this.#written++;
      const high = draft.word();
      const low = draft.word();
      sizes.push(Math.max(0, -parents[rank]));
      // A parent has a lesser rank, so it already holds its set's number.
      parents[rank] = parents[rank] < 0 ? this.#addSet(ids, high, low, -parents[rank]) : parents[parents[rank]];
      writer.word(ids[2 * parents[rank]]);
      writer.word(ids[2 * parents[rank] + 1]);
    }
    const length = draft.word();
    writer.copy(draft.bytes, draft.at, draft.at + length);
    draft.at += length;
    for (const size of sizes) writer.varint(size);
    return writer.written;
  }

  #addSet(ids: Int32Array, high: number, low: number, size: number): number {
    const set = this.#setsWritten++;
    // Two terms with one hash must not give two sets one id.
    const isTaken = set > 0 && ids[2 * set - 2] >>> 0 === high && ids[2 * set - 1] >>> 0 >= low;
    ids[2 * set] = high;
    ids[2 * set + 1] = isTaken ? ids[2 * set - 1] + 1 : low;
    this.setSizes.set(size, (this.setSizes.get(size) ?? 0) + 1);
    return set;
  }

  #root(start: number): number {
    const parents = this.#parents;
    let rank = start;
    while (parents[rank] >= 0) {
      if (parents[parents[rank]] >= 0) parents[rank] = parents[parents[rank]];
      rank = parents[rank];
    }
    return rank;
  }
}
