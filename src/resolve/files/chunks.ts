import { setImmediate as nextTurn } from 'node:timers/promises';
import { asIri } from '../../rdf/terms.js';
import { tooManyToJudge } from '../../sources/statement-budget.js';
import { ensure, groupBy } from '../../util/collections.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import type { Decision, Decisions } from '../curate/decisions.js';
import { ClassAxioms, isAxiom } from './classes.js';
import type { FileRow, StatementGroups } from './groups.js';

const BATCHES_PER_TURN = 20;

/** Whole groups, with all that their judging needs. It is plain data, which can go to another thread. */
export interface FileChunk {
  /** JSON arrays of rows. */
  texts: string[];
  decisions?: Decisions;
}

export interface Cutting {
  /** The rows at which a chunk is full. */
  size: number;
  /** The most rows in one group. */
  limit: number;
  signal?: AbortSignal;
}

export function* rowsIn({ texts }: FileChunk): Generator<FileRow> {
  for (const text of texts) yield* JSON.parse(text) as FileRow[];
}

/** Packs the groups that have something to judge into chunks, in the order of their numbers. There is at least one. */
export class Chunking {
  /** The first group after each chunk. */
  readonly ends: number[] = [];
  readonly groups: StatementGroups;
  readonly #cutting: Cutting;

  constructor(groups: StatementGroups, cutting: Cutting) {
    this.groups = groups;
    this.#cutting = cutting;
    let rows = 0;
    for (let group = 0; group < groups.bound; group++) {
      const work = groups.workIn(group);
      if (work > 0 && rows >= cutting.size) {
        this.ends.push(group);
        rows = 0;
      }
      rows += work;
    }
    this.ends.push(groups.bound);
  }

  /** The chunk of a group, unless it has nothing to judge. */
  chunkOf(group: number | undefined): number | undefined {
    if (group === undefined || this.groups.workIn(group) === 0) return undefined;
    let [low, high] = [0, this.ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (group < this.ends[middle]) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Calls `visit` for each row, in their order. It refuses a group that memory has no room for. */
  async eachRow(visit: (row: FileRow, group: number) => void): Promise<void> {
    const { limit, signal } = this.#cutting;
    let batches = 0;
    for (const rows of this.groups.batches()) {
      for (const [group, row] of rows) {
        if (this.groups.workIn(group) > limit) throw tooManyToJudge(row[1], limit, 'statement');
        visit(row, group);
      }
      if (++batches % BATCHES_PER_TURN > 0) continue;
      await nextTurn();
      signal?.throwIfAborted();
    }
  }
}

/** Sorts the rows into their chunks, and then yields those one at a time. */
export async function* chunksOf(chunking: Chunking, file: TemporaryFile, all?: Decisions): AsyncGenerator<FileChunk> {
  const spool = new Spool<FileRow>(file);
  const axioms = new ClassAxioms(file);
  /** By chunk. The classes are numbered, so that each name is held once. */
  const classes = new Map<number, Set<number>>();
  const classNumbers = new Map<string, number>();
  await chunking.eachRow((row, group) => {
    if (isAxiom(row)) return axioms.add(row);
    const chunk = chunking.chunkOf(group);
    if (chunk === undefined) return;
    spool.add(row, chunk);
    const type = asIri(axioms.typeIn(row) ?? '');
    if (type) ensure(classes, chunk, () => new Set<number>()).add(ensure(classNumbers, type, () => classNumbers.size));
  });
  const names = [...classNumbers.keys()];
  axioms.load(new Set(names));
  const byChunk = (decisions: Decision[] = []): Map<number | undefined, Decision[]> =>
    groupBy(decisions, ({ subject }) => chunking.chunkOf(chunking.groups.groupOf(subject)));
  const [pins, bans] = [byChunk(all?.pins), byChunk(all?.bans)];
  for (const chunk of chunking.ends.keys()) {
    const needed = axioms.about(Array.from(classes.get(chunk) ?? [], (number) => names[number]));
    yield {
      texts: [...spool.texts(chunk), JSON.stringify(needed)],
      decisions: all && { url: all.url, pins: pins.get(chunk) ?? [], bans: bans.get(chunk) ?? [] },
    };
  }
}

/** All rows as one chunk, for a run in which anything may bear on anything. */
export function wholeChunk(groups: StatementGroups, decisions?: Decisions): FileChunk {
  return { texts: Array.from(groups.batches(), (rows) => JSON.stringify(rows.map(([, row]) => row))), decisions };
}
