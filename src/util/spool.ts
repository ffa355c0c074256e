import { NumberList } from './number-list.js';
import type { TemporaryFile } from './temporary-file.js';

const CHARACTERS_PER_BATCH = 32 * 1024;
/** The most that waits in memory, over all lists. */
const WAITING_CHARACTERS = 2 * 2 ** 20;
/** A batch starts with the position and the length of the one before it in its list, in this many characters each. */
const FIELD = 11;

/** What JSON can hold, with `undefined` only at the end of a row or as a field of an object. */
export type SpooledRow = unknown[] | object;

/** Numbered lists of rows in a temporary file, each to be read any number of times. Most callers need only list 0. */
export class Spool<Row extends SpooledRow> {
  readonly #file: TemporaryFile;
  /** Those of the last batch of each list. */
  readonly #positions = new NumberList();
  readonly #lengths = new NumberList();
  readonly #waiting = new Map<number, string>();
  #characters = 0;

  constructor(file: TemporaryFile) {
    this.#file = file;
  }

  add(row: Row, list = 0): void {
    const json = JSON.stringify(row);
    const earlier = this.#waiting.get(list);
    const text = earlier === undefined ? json : `${earlier},${json}`;
    this.#waiting.set(list, text);
    this.#characters += text.length - (earlier?.length ?? 0);
    if (text.length >= CHARACTERS_PER_BATCH) this.#flush(list);
    else if (this.#characters >= WAITING_CHARACTERS) for (const each of this.#waiting.keys()) this.#flush(each);
  }

  /** Adds rows that are a JSON array already. */
  addBatch(json: string, list = 0): void {
    this.#flush(list);
    this.#append(json, list);
  }

  /** Yields the rows of a list in their order, as JSON arrays. */
  *texts(list = 0): Generator<string> {
    this.#flush(list);
    const places: number[] = [];
    for (let [position, length] = [this.#positions.at(list), this.#lengths.at(list)]; length > 0; ) {
      places.push(position, length);
      const head = this.#file.read(position, 2 * FIELD);
      [position, length] = [Number.parseInt(head.slice(0, FIELD), 36), Number.parseInt(head.slice(FIELD), 36)];
    }
    for (let at = places.length - 2; at >= 0; at -= 2)
      yield this.#file.read(places[at] + 2 * FIELD, places[at + 1] - 2 * FIELD);
  }

  *batches(list = 0): Generator<Row[]> {
    for (const text of this.texts(list)) yield JSON.parse(text);
  }

  *rows(list = 0): Generator<Row> {
    for (const rows of this.batches(list)) yield* rows;
  }

  #flush(list: number): void {
    const text = this.#waiting.get(list);
    if (text === undefined) return;
    this.#append(`[${text}]`, list);
    this.#waiting.delete(list);
    this.#characters -= text.length;
  }

  #append(json: string, list: number): void {
    const field = (value: number): string => value.toString(36).padStart(FIELD);
    const position = this.#file.length;
    this.#file.append(field(this.#positions.at(list)) + field(this.#lengths.at(list)) + json);
    this.#positions.set(list, position);
    this.#lengths.set(list, this.#file.length - position);
  }
}
