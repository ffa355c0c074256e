import type { Seed } from '../../rdf/seeds/seed.js';
import { mergeReports } from '../../resolve/lookup/source-statuses.js';
import type { Candidate, Ranking } from '../../resolve/result/candidates.js';
import type { SourceReport } from '../../resolve/types.js';
import { messageOf } from '../../util/errors.js';
import { withRunIn } from '../run/context.js';
import type { Environment } from '../run/environment.js';
import type { InternalOptions } from '../run/options.js';
import { readTarget } from './targets.js';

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

export type ChunkOptions = InternalOptions & { to: string[]; signal: AbortSignal; endsAt?: number };

const LISTED_CANDIDATES = 5;

function matchOf({ status, candidates, total }: Ranking, isWeighed: boolean): Match {
  const listed = status === 'found' ? candidates.slice(0, 1) : candidates;
  return {
    status,
    total,
    candidates: listed.map(({ iri, label, relation, probability }) => ({
      iri,
      label,
      relation,
      probability: isWeighed ? probability : undefined,
    })),
  };
}

async function inHalves(environment: Environment, chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer> {
  const { seeds } = chunk;
  const first = await answerChunk(environment, { ...chunk, seeds: seeds.slice(0, seeds.length >> 1) }, options);
  const second = await answerChunk(environment, { ...chunk, seeds: seeds.slice(seeds.length >> 1) }, options);
  return {
    answers: first.answers.concat(second.answers),
    sources: mergeReports(first.sources.concat(second.sources)),
    hints: first.hints.concat(second.hints),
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

/** Resolves some seeds in an open environment, and gives each its match in every authority of `to`. */
export async function answerChunk(environment: Environment, chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer> {
  const { seeds, wantsHints } = chunk;
  const { to, signal } = options;
  if (signal.aborted || seeds.length === 0) return stoppedAnswer(seeds, options);
  // The rules of this policy spare seeds, so in a shared run one seed would change the answer for another.
  if (seeds.length > 1 && (options.policy ?? environment.recorded.policy) === 'paper')
    return inHalves(environment, chunk, options);

  const targets = to.map((text) => readTarget(text, environment.plan.registry));
  const answer = await withRunIn(environment, seeds, options, async (run) => {
    const { rank, isWeighed, isLimited, incompleteBecause, sources, findHints } = await run.rank();
    // One seed with a huge set must not use up the room of the others.
    if (seeds.length > 1 && !signal.aborted && isLimited) return undefined;
    const answers = environment.seedsFor(seeds).map(({ iri, given }) => ({
      given,
      matches: targets.map((target) => matchOf(rank(iri, target, LISTED_CANDIDATES), isWeighed)),
      incompleteBecause: incompleteBecause.length > 0 ? incompleteBecause : undefined,
    }));
    const lacksMatch = answers.some(({ matches }) => matches.some(({ status }) => status === 'none'));
    return { answers, sources, hints: wantsHints && lacksMatch ? await findHints() : [] };
  });
  return answer ?? inHalves(environment, chunk, options);
}
