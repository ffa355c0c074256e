import TinyQueue from 'tinyqueue';
import { Spool, type SpooledRow } from './spool.js';
import type { TemporaryFile } from './temporary-file.js';

const ROWS_PER_RUN = 50_000;

/** Any number of rows, to be read in sorted order: an external merge sort. Equal rows stay in the order of adding. */
export class SortedRows<Row extends SpooledRow> implements Iterable<Row> {
  readonly #compare: (a: Row, b: Row) => number;
  readonly #rowsPerRun: number;
  readonly #spool: Spool<Row>;
  #runs = 0;
  #latest: Row[] = [];

  constructor(file: TemporaryFile, compare: (a: Row, b: Row) => number, rowsPerRun = ROWS_PER_RUN) {
    this.#compare = compare;
    this.#rowsPerRun = rowsPerRun;
    this.#spool = new Spool(file);
  }

  add(row: Row): void {
    if (this.#latest.push(row) < this.#rowsPerRun) return;
    for (const each of this.#latest.sort(this.#compare)) this.#spool.add(each, this.#runs);
    this.#runs++;
    this.#latest = [];
  }

  *[Symbol.iterator](): Generator<Row> {
    const runs: Iterator<Row>[] = Array.from({ length: this.#runs }, (_, run) => this.#spool.rows(run));
    runs.push(this.#latest.sort(this.#compare).values());
    const heads = new TinyQueue<{ row: Row; run: number }>([], (a, b) => this.#compare(a.row, b.row) || a.run - b.run);
    const advance = (run: number): void => {
      const next = runs[run].next();
      if (!next.done) heads.push({ row: next.value, run });
    };
    for (const run of runs.keys()) advance(run);
    for (let head = heads.pop(); head; head = heads.pop()) {
      yield head.row;
      advance(head.run);
    }
  }
}
