import type { Seed } from '../../rdf/seeds/seed.js';
import type { AddedCell, ExtendedRow } from '../../rdf/tables/types.js';
import { mergeReports } from '../../resolve/lookup/source-statuses.js';
import { unique } from '../../util/collections.js';
import { cellsOf, type Outcome, outcomeOf } from './cells.js';
import { type Chunk, type ChunkAnswer, joinAnswers, type SeedAnswer } from './chunk.js';
import type { MapSummary } from './options.js';
import type { Output } from './output.js';
import type { ReadRow } from './rows.js';
import type { Target } from './targets.js';

const MAX_REMARKS = 10;

export interface MapperParts {
  targets: Target[];
  ids?: boolean;
  store: Pick<Output, 'recall' | 'keep'>;
  /** Resolves the seeds that no earlier run has answered in full. */
  answer(chunk: Chunk): Promise<ChunkAnswer>;
}

export interface AnsweredRows {
  rows: ReadRow[];
  known: ChunkAnswer;
  /** Whether all the answers come from an earlier run. */
  isResumed: boolean;
}

function byGiven(answers: SeedAnswer[]): Map<string, SeedAnswer> {
  const map = new Map<string, SeedAnswer>();
  for (const each of answers) map.set(each.given, each);
  return map;
}

/** A second try that fails too must not lose what the first one found. */
function retried(first: ChunkAnswer, second: ChunkAnswer): ChunkAnswer {
  const answers = byGiven(first.answers);
  for (const each of second.answers) {
    const isEmpty = each.incompleteBecause && each.matches.every(({ total }) => total === 0);
    if (!isEmpty || !answers.has(each.given)) answers.set(each.given, each);
  }
  return { ...joinAnswers([{ ...first, sources: [], hints: [] }, second]), answers: [...answers.values()] };
}

/** Gives the rows of each chunk their new cells, and keeps the counts. */
export class Mapper {
  readonly summary: MapSummary;
  /** The number of rows whose answers all came from an earlier run. */
  resumed = 0;
  readonly #parts: MapperParts;

  constructor(parts: MapperParts) {
    this.#parts = parts;
    const counts = Object.fromEntries(
      parts.targets.map(({ name }) => [name, { found: 0, none: 0, ambiguous: 0, invalid: 0, incomplete: 0 }]),
    );
    this.summary = { complete: true, incompleteBecause: [], rows: 0, counts, sources: [], hints: [] };
  }

  /** Adds the cells. The chunks must come in order. */
  extend({ rows, known, isResumed }: AnsweredRows): ExtendedRow[] {
    const { targets, ids } = this.#parts;
    const answers = byGiven(known.answers);
    this.#note(known);
    return rows.map((read) => {
      if ('added' in read) return read;
      this.summary.rows++;
      if (isResumed) this.resumed++;
      const own = 'seeds' in read ? read.seeds.map(({ given }) => answers.get(given) as SeedAnswer) : [];
      const added: AddedCell[] = [];
      for (const [index, target] of targets.entries()) {
        const outcome: Outcome = 'problem' in read ? { status: 'invalid', note: read.problem } : outcomeOf(own, index);
        this.summary.counts[target.name][outcome.status]++;
        added.push(...cellsOf(outcome, target, ids));
      }
      return { row: read.row, added };
    });
  }

  /** Gets the answers for a chunk's rows, and stores them at once. Several chunks may be under way. */
  async resolve(rows: ReadRow[], chunk: number): Promise<AnsweredRows> {
    const { store, answer } = this.#parts;
    const seeds = new Map<string, Seed>();
    for (const read of rows) if ('seeds' in read) for (const seed of read.seeds) seeds.set(seed.given, seed);
    const known = await store.recall(chunk);
    for (const { given, incompleteBecause } of known?.answers ?? []) if (!incompleteBecause) seeds.delete(given);
    if (known && seeds.size === 0) return { rows, known, isResumed: true };
    const fresh = await answer({ seeds: [...seeds.values()], wantsHints: this.summary.hints.length < MAX_REMARKS });
    const merged = known ? retried(known, fresh) : fresh;
    await store.keep(chunk, merged);
    return { rows, known: merged, isResumed: false };
  }

  #note({ answers, sources, hints }: ChunkAnswer): void {
    const { summary } = this;
    const reasons: string[] = [];
    for (const { incompleteBecause } of answers) if (incompleteBecause) reasons.push(...incompleteBecause);
    summary.complete &&= reasons.length === 0;
    summary.incompleteBecause = unique(summary.incompleteBecause.concat(reasons)).slice(0, MAX_REMARKS);
    summary.hints = unique(summary.hints.concat(hints)).slice(0, MAX_REMARKS);
    summary.sources = mergeReports(summary.sources.concat(sources));
  }
}
