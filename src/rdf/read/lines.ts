import type { Quad } from '@rdfjs/types';
import { DataFactory, Parser } from 'n3';
import { InputError } from '../../errors.js';
import type { Chunks } from '../../input/bytes.js';
import { NOT_UTF8 } from '../../input/decode.js';
import { mendLine } from './mend.js';
import type { Reading } from './reading.js';
import type { Hint } from './sniff.js';
import { firstStatement, problemOf, readTurtle } from './turtle.js';

export const MAX_LINE_LENGTH = 64 * 2 ** 20;
/** A file that opens with this many bad lines is not RDF, and the rest is not read. */
export const MAX_OPENING_FAULTS = 10_000;

/** How much text after a bad line is at hand to tell whether it opens a Turtle statement. */
const LOOKAHEAD = 32 * 1024;
const DIRECTIVE = /^(?:@prefix|@base|PREFIX|BASE)$/;

/** Reads each line by itself, so that a broken one cannot swallow its neighbour. */
class LineReader {
  /** The number of the next line. */
  line = 1;
  /** Set at the first line that shows the document to be Turtle, TriG or N3. That line is left unread. */
  isTurtle = false;
  readonly #reading: Reading;
  readonly #hint: Hint;
  readonly #strict: Parser;
  readonly #abbreviated: Parser;

  constructor(reading: Reading, hint: Hint) {
    this.#reading = reading;
    this.#hint = hint;
    this.#strict = new Parser({ format: 'n-quads', blankNodePrefix: reading.scope });
    this.#abbreviated = new Parser({ format: 'turtle', blankNodePrefix: reading.scope });
  }

  /** Reads the whole lines of `text` that end before `limit`, and gives back the rest. */
  read(text: string, limit: number): string {
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0 && end < limit; end = text.indexOf('\n', start)) {
      const content = text.slice(start, end);
      const parsed = content.isWellFormed() ? parse(this.#strict, content) : NOT_UTF8;
      if (typeof parsed === 'string') this.#recover(content, parsed, text.slice(start, end + LOOKAHEAD));
      else this.#accept(parsed, false);
      if (this.isTurtle) break;
      start = end + 1;
      this.line++;
    }
    return text.slice(start);
  }

  #accept(quads: Quad[], wasRepaired: boolean): void {
    for (const quad of quads) this.#reading.accept(quad, DataFactory, this.line, wasRepaired);
  }

  #recover(content: string, problem: string, ahead: string): void {
    // A comment in another encoding holds no data.
    if (content.trimStart().startsWith('#')) return;
    const mended = problem === NOT_UTF8 ? undefined : mendLine(content);
    const repaired = mended === undefined ? problem : parse(this.#strict, mended);
    if (typeof repaired !== 'string') {
      this.#accept(repaired, true);
      return;
    }
    this.isTurtle =
      this.#hint === 'turtle' || this.#hint === 'n3' || (problem !== NOT_UTF8 && this.#opensTurtle(ahead));
    if (this.isTurtle) return;
    // `a`, a bare number or a list of objects on one line need not cost the tolerance for later bad lines.
    const quads =
      problem === NOT_UTF8 || /^\s*(?:@|prefix|base)/i.test(content) ? problem : parse(this.#abbreviated, content);
    if (typeof quads === 'string') this.#reading.skip(problem, this.line);
    else this.#accept(quads, false);
    const { statements, skipped } = this.#reading.summary;
    if (statements === 0 && skipped >= MAX_OPENING_FAULTS) throw this.#reading.nothingRead();
  }

  #opensTurtle(text: string): boolean {
    const tokens = firstStatement(text);
    if (tokens === undefined) return false;
    const types = tokens.map(({ type }) => type);
    if (DIRECTIVE.test(types[0])) return true;
    const isOpening = this.#reading.summary.statements === 0;
    // A stray brace, followed by good lines, also starts like a TriG graph.
    if (types.includes('{')) return (isOpening && this.#hint === undefined) || /[.>\s]\}[\s.]*$/m.test(text);
    const spansLines = tokens.some(({ line }) => line > 1);
    if (isOpening) return spansLines || this.#hint === undefined;
    // A statement that is merely broken across lines is no evidence against all the N-Triples before it.
    return spansLines && (types.some((type) => /^[;,[(]$/.test(type)) || /^.*"""/.test(text));
  }
}

/** The statements of a line, or what is wrong with it. */
function parse(parser: Parser, content: string): Quad[] | string {
  try {
    return parser.parse(content);
  } catch (error) {
    return problemOf(error);
  }
}

/**
 * Reads N-Triples and N-Quads, and hands over to the Turtle parser at the first line that needs it. All lines before
 * that one are whole statements, so nothing is read twice and the file's name can be wrong.
 */
export async function readLines(chunks: Chunks<string>, reading: Reading, hint: Hint): Promise<void> {
  const reader = new LineReader(reading, hint);
  const iterator = chunks[Symbol.asyncIterator]();
  let pending = '';
  for (let isLast = false; !isLast && !reader.isTurtle; ) {
    const next = await iterator.next();
    isLast = next.done === true;
    const chunk: string = next.done ? '\n' : next.value;
    pending += chunk;
    if (chunk.includes('\n')) pending = reader.read(pending, pending.length - (isLast ? 0 : LOOKAHEAD));
    else if (pending.length > MAX_LINE_LENGTH) {
      pending = reader.read(pending, pending.length);
      if (reader.isTurtle || pending.length <= MAX_LINE_LENGTH) continue;
      const problem = `the line is longer than the limit of ${MAX_LINE_LENGTH / 2 ** 20} MiB`;
      throw new InputError(problem, { file: reading.name, line: reader.line });
    }
    if (isLast) pending = pending.slice(0, -1);
  }
  if (!reader.isTurtle) return;
  async function* rest(): Chunks<string> {
    yield pending;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  await readTurtle({ head: pending, chunks: rest(), firstLine: reader.line }, reading, hint);
}
