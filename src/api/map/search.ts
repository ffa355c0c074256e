import type { Seed } from '../../rdf/seeds/seed.js';
import { provenancePartOf } from '../../report/provenance/parts.js';
import type { Ranking } from '../../resolve/result/candidates.js';
import type { RawSet } from '../../resolve/result/raw-sets.js';
import type { SourceReport } from '../../resolve/types.js';
import { groupBy } from '../../util/collections.js';
import { RecentCache } from '../../util/recent-cache.js';
import { withRunIn } from '../run/context.js';
import type { Environment } from '../run/environment.js';
import { defaultMaxIris } from '../run/options.js';
import { type Chunk, type ChunkAnswer, type ChunkOptions, joinAnswers, type Match, stoppedAnswer } from './chunk.js';
import type { KnownSets } from './known.js';
import type { Target } from './targets.js';

const LISTED_CANDIDATES = 5;
/** A search has room for the sets of this many rows, however many it is for. */
const ROWS_OF_LIMIT = 1000;
const CACHED_IRIS = 600_000;

export interface SearchSetting {
  environment: Environment;
  targets: Target[];
  /** Whether each seed needs a search of its own. */
  isOneByOne: boolean;
  /** Receives the sets that were judged in full. */
  known?: KnownSets;
}

interface Searched {
  answer: ChunkAnswer;
  /** The sets that did not fit, and the groups of seeds in each other set that others helped. */
  cut: Pick<RawSet, 'seeds' | 'iris'>[];
  helped: Seed[][][];
}

/** The links of sets that will be searched again are counted then. */
function withoutLinksOf(sets: RawSet[], sources: SourceReport[]): SourceReport[] {
  return sources.map((report) => ({
    ...report,
    links: sets.reduce((left, { links }) => left - (links.get(report.url) ?? 0), report.links),
  }));
}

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

/**
 * Searches from seeds and judges their links. Every search has the same limit, so whether a set is found whole depends
 * on that set alone. The seeds of one that is not each get a smaller search of their own.
 */
export class SeedSearch {
  readonly #setting: SearchSetting;
  /** Members of sets that have passed the limit. */
  readonly #oversized = new RecentCache<true>(CACHED_IRIS);

  constructor(setting: SearchSetting) {
    this.#setting = setting;
  }

  async answer(chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer> {
    const isAlone = ({ iri }: Seed): boolean => this.#setting.isOneByOne || this.#oversized.get(iri) === true;
    const bySearch = groupBy(chunk.seeds, isAlone);
    const together = bySearch.get(false)?.map((seed) => [seed]) ?? [];
    return joinAnswers([
      ...(await this.#together(together, chunk, options)),
      ...(await this.#oneByOne(bySearch.get(true) ?? [], chunk, options)),
    ]);
  }

  #limitFor(rows: number, { maxIris }: ChunkOptions): number {
    return maxIris ?? this.#setting.environment.recorded.maxIris ?? defaultMaxIris(Math.min(rows, ROWS_OF_LIMIT));
  }

  async #oneByOne(seeds: Seed[], chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer[]> {
    const answers: ChunkAnswer[] = [];
    const alone = { ...options, maxIris: this.#limitFor(1, options) };
    for (const seed of seeds) answers.push((await this.#search({ ...chunk, seeds: [seed] }, alone, true)).answer);
    return answers;
  }

  /**
   * The seeds of a group are known to share a set. Those whose sets did not fit are tried again, half at a time, and so
   * are those that found more with the help of others than they would alone.
   */
  async #together(groups: Seed[][], chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer[]> {
    if (groups.length === 0) return [];
    const seeds = groups.flat();
    const maxIris = this.#limitFor(options.rows ?? 1, options);
    const isLast = seeds.length === 1 && maxIris === this.#limitFor(1, options);
    const { answer, cut, helped } = await this.#search({ ...chunk, seeds }, { ...options, maxIris }, isLast);
    if (cut.length === 1 && cut[0].seeds.length === seeds.length) {
      for (const iri of cut[0].iris) this.#oversized.set(iri, true);
      return this.#oneByOne(seeds, chunk, options);
    }
    const open = cut.map((set) => set.seeds);
    const rounds = [open.slice(0, open.length >> 1), open.slice(open.length >> 1)];
    // Each further round has one group of each set, so that no two can meet.
    for (const ofSet of helped) {
      for (const [round, group] of ofSet.entries()) {
        rounds[2 + round] ??= [];
        rounds[2 + round].push(group);
      }
    }
    const answers = [answer];
    for (const round of rounds) answers.push(...(await this.#together(round, chunk, options)));
    return answers;
  }

  /** Makes one run. Unless it `isLast`, the seeds whose answers might not be their own are left for another. */
  async #search({ seeds, wantsHints }: Chunk, options: ChunkOptions, isLast: boolean): Promise<Searched> {
    const { environment, targets, known } = this.#setting;
    const { signal, provenanceFormat } = options;
    if (signal.aborted) return { answer: stoppedAnswer(seeds, options), cut: [], helped: [] };
    return withRunIn(environment, seeds, options, async ({ rank, store }) => {
      const run = await rank({ keepsGraphs: provenanceFormat !== undefined, judgesAll: true });
      const matchesOf = (iri: string): Match[] =>
        targets.map((target) => matchOf(run.rank(iri, target, LISTED_CANDIDATES), run.isWeighed));
      const goesOn = !isLast && !signal.aborted;
      const reasons = run.incompleteBecause.filter((reason) => !goesOn || !run.limits.includes(reason));
      const sets = goesOn || known ? run.rawSets() : [];
      const whole = sets.filter(({ isCut }) => !isCut);
      const cut = goesOn ? sets.filter(({ isCut }) => isCut) : [];
      if (reasons.length === 0) for (const set of whole) known?.add(set, matchesOf);
      const answers = (goesOn ? whole.flatMap((set) => set.seeds) : seeds).map(({ iri, given }) => ({
        given,
        matches: matchesOf(iri),
        incompleteBecause: reasons.length > 0 ? reasons : undefined,
      }));
      const lacksMatch = answers.some(({ matches }) => matches.some(({ status }) => status === 'none'));
      const hints = wantsHints && lacksMatch ? await run.findHints() : [];
      const isOfUse = provenanceFormat !== undefined && answers.length > 0;
      if (isOfUse) run.describe(hints);
      const provenance = isOfUse ? provenancePartOf(store, provenanceFormat) : undefined;
      return {
        answer: { answers, sources: withoutLinksOf(cut, run.sources), hints, provenance },
        // The rest of a set would keep the run's graph in memory.
        cut: cut.map(({ seeds: own, iris }) => ({ seeds: own, iris })),
        helped: goesOn ? whole.map((set) => set.helped) : [],
      };
    });
  }
}
