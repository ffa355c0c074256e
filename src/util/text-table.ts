import { hash } from 'node:crypto';

/** A fingerprint has 95 bits, so the chance that two of a billion texts share one is about 1 in 10¹¹. */
const WORDS = 3;

function wordAt(bytes: string, at: number): number {
  const low = bytes.charCodeAt(at) | (bytes.charCodeAt(at + 1) << 8);
  return low | (bytes.charCodeAt(at + 2) << 16) | (bytes.charCodeAt(at + 3) << 24);
}

/** A hash table with linear probing, outside the heap. It knows a text by its fingerprint, whose last word is odd. */
class Fingerprints {
  table: Int32Array;
  size = 0;
  readonly #width: number;
  readonly #sought = new Int32Array(WORDS);

  /** `width` is the number of words in a slot. */
  constructor(width: number) {
    this.#width = width;
    this.table = new Int32Array(width * 64);
  }

  /** The start of the slot that has this text, or else of the one that `take` would give it. */
  find(text: string): number {
    const digest = hash('sha256', text, 'binary');
    this.#sought[0] = wordAt(digest, 0);
    this.#sought[1] = wordAt(digest, 4);
    this.#sought[2] = wordAt(digest, 8) | 1;
    return this.#slotFor(this.#sought, 0);
  }

  isFree(at: number): boolean {
    return this.table[at + 2] === 0;
  }

  /** Puts the text that was last sought in its free slot. Gives the slot's start, which growing may have moved. */
  take(at: number): number {
    for (let word = 0; word < WORDS; word++) this.table[at + word] = this.#sought[word];
    if (++this.size * this.#width <= 0.75 * this.table.length) return at;
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += this.#width) {
      if (old[from + 2] === 0) continue;
      const to = this.#slotFor(old, from);
      for (let word = 0; word < this.#width; word++) this.table[to + word] = old[from + word];
    }
    return this.#slotFor(this.#sought, 0);
  }

  #slotFor(words: Int32Array, from: number): number {
    const { table } = this;
    const mask = table.length / this.#width - 1;
    for (let slot = words[from] & mask; ; slot = (slot + 1) & mask) {
      const at = this.#width * slot;
      if (table[at + 2] === 0) return at;
      if (table[at] === words[from] && table[at + 1] === words[from + 1] && table[at + 2] === words[from + 2])
        return at;
    }
  }
}

/** Remembers texts in 16 to 32 bytes each. */
export class TextSet {
  readonly #texts = new Fingerprints(WORDS);

  /** Adds a text, and says whether it is new. */
  add(text: string): boolean {
    const at = this.#texts.find(text);
    const isNew = this.#texts.isFree(at);
    if (isNew) this.#texts.take(at);
    return isNew;
  }

  has(text: string): boolean {
    return this.#texts.size > 0 && !this.#texts.isFree(this.#texts.find(text));
  }
}

/** Holds a whole number of 32 bits for each text, in 22 to 43 bytes. */
export class TextTable {
  readonly #texts = new Fingerprints(WORDS + 1);

  get size(): number {
    return this.#texts.size;
  }

  get(text: string): number | undefined {
    if (this.size === 0) return undefined;
    const at = this.#texts.find(text);
    return this.#texts.isFree(at) ? undefined : this.#texts.table[at + WORDS];
  }

  /** Gives a text's number, which becomes `value` if it has none. By default, texts are numbered from 0 as they come. */
  ensure(text: string, value = this.size): number {
    const found = this.#texts.find(text);
    if (!this.#texts.isFree(found)) return this.#texts.table[found + WORDS];
    const at = this.#texts.take(found);
    this.#texts.table[at + WORDS] = value;
    return value;
  }
}
