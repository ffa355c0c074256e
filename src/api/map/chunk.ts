import type { Seed } from '../../rdf/seeds/seed.js';
import type { ProvenanceFormat } from '../../report/provenance/file.js';
import { mergeReports } from '../../resolve/lookup/source-statuses.js';
import type { Candidate, Ranking } from '../../resolve/result/candidates.js';
import type { SourceReport } from '../../resolve/types.js';
import { messageOf } from '../../util/errors.js';
import type { InternalOptions } from '../run/options.js';

/** What is known of one identifier in one authority. */
export interface Match extends Pick<Ranking, 'status' | 'total'> {
  /** With `found`, the value alone. The probability is left out under a policy that weighs nothing. */
  candidates: (Pick<Candidate, 'iri' | 'label' | 'relation'> & { probability?: number })[];
}

export interface SeedAnswer {
  /** The seed as it was written. */
  given: string;
  /** One for each target. */
  matches: Match[];
  /** Why more may be found, if it may. */
  incompleteBecause?: string[];
}

/** Plain data, which can be stored or sent to another thread. */
export interface ChunkAnswer {
  answers: SeedAnswer[];
  sources: SourceReport[];
  hints: string[];
  /** The named graphs of its runs, if they were asked for. */
  provenance?: string;
}

/** The seeds that are resolved together. */
export interface Chunk {
  seeds: Seed[];
  /** Whether there is still room to show hints. They cost requests, so are sought only where a row has no match. */
  wantsHints: boolean;
}

/** Where the chunks of a run are resolved: in this thread, on other threads, or by workers. */
export interface ChunkRunner {
  /** How many chunks it should have at once. This may change during a run. */
  readonly capacity: number;
  answer(chunk: Chunk): Promise<ChunkAnswer>;
  close(): Promise<void>;
}

export interface ChunkOptions extends InternalOptions {
  to: string[];
  /** The number of rows in the whole table. */
  rows?: number;
  provenanceFormat?: ProvenanceFormat;
  /** Takes no short cut, so that tests can compare the two ways. */
  judgesEveryRow?: boolean;
  signal: AbortSignal;
  endsAt?: number;
}

export function joinAnswers(parts: ChunkAnswer[]): ChunkAnswer {
  return {
    answers: parts.flatMap(({ answers }) => answers),
    sources: mergeReports(parts.flatMap(({ sources }) => sources)),
    hints: parts.flatMap(({ hints }) => hints),
    provenance: parts.map(({ provenance = '' }) => provenance).join('') || undefined,
  };
}

/** The answer for seeds that could not be resolved at all. */
export function unanswered(seeds: Seed[], targets: number, reason: string): ChunkAnswer {
  const matches = Array.from({ length: targets }, (): Match => ({ status: 'none', candidates: [], total: 0 }));
  const incompleteBecause = [reason];
  return { answers: seeds.map(({ given }) => ({ given, matches, incompleteBecause })), sources: [], hints: [] };
}

export function stoppedAnswer(seeds: Seed[], { to, signal }: ChunkOptions): ChunkAnswer {
  return unanswered(seeds, to.length, `the run was stopped: ${messageOf(signal.reason)}`);
}
