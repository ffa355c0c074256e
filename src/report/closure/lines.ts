import { formatJson, tsvCell } from '../../util/format.js';

const UNSAFE = /[\u007F-\u009F\u2028-\u202E\u2066-\u2069]/;

export function tsvLine(cells: string[]): string {
  return `${cells.map(tsvCell).join('\t')}\n`;
}

/** `formatJson` on one line. */
export function jsonLine(value: unknown): string {
  const json = JSON.stringify(value);
  return UNSAFE.test(json) ? `${formatJson(value).replace(/\n */g, '')}\n` : `${json}\n`;
}

/** What stands before, between and after the items of a document. */
export interface Frame {
  head: string;
  separator: string;
  tail: string;
}

export function* framed({ head, separator, tail }: Frame, items: Iterable<string>): Generator<string> {
  let before = '';
  yield head;
  for (const item of items) {
    yield before + item;
    before = separator;
  }
  yield tail;
}

/** That of an object with one list. */
export function jsonFrame(name: string): Frame {
  return { head: `{"${name}":[`, separator: ',', tail: '\n]}\n' };
}

export function* jsonItems(values: Iterable<unknown>): Generator<string> {
  for (const value of values) yield `\n${jsonLine(value).trimEnd()}`;
}

/** An object with one list, written an item at a time. */
export function jsonList(name: string, values: Iterable<unknown>): Generator<string> {
  return framed(jsonFrame(name), jsonItems(values));
}
