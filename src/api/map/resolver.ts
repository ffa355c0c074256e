import { isHttp } from '../../rdf/iri.js';
import type { Seed } from '../../rdf/seeds/seed.js';
import { PlainSets } from '../../resolve/crawl/plain-sets.js';
import { MAX_SHAPE_LINKS } from '../../resolve/curate/shape.js';
import type { SourceReport } from '../../resolve/types.js';
import type { Source } from '../../sources/types.js';
import { loadDecisions } from '../run/context.js';
import type { Environment } from '../run/environment.js';
import { type RowShape, ShapeMatches } from './by-shape.js';
import { type Chunk, type ChunkAnswer, type ChunkOptions, joinAnswers, type Match, stoppedAnswer } from './chunk.js';
import { KnownSets } from './known.js';
import { SeedSearch } from './search.js';
import { readTarget } from './targets.js';

/** Hints come from a search, so this many rows without a match get one while hints are wanted. */
const ROWS_FOR_HINTS = 20;

/** The rows of a chunk that need no search. */
class Recalled {
  readonly answers: ChunkAnswer['answers'] = [];
  readonly #sets = new Set<unknown>();
  readonly #links = new Map<string, number>();

  /** `set` is the same for all rows of one set, whose links are counted once. */
  add({ given }: Seed, matches: Match[], set: unknown, links: Iterable<[url: string, count: number]>): void {
    this.answers.push({ given, matches });
    if (this.#sets.size === this.#sets.add(set).size) return;
    for (const [url, count] of links) this.#links.set(url, (this.#links.get(url) ?? 0) + count);
  }

  /** `sources` are those that a search would have reported. */
  toAnswer(sources: string[]): ChunkAnswer {
    const reportOn = (url: string): SourceReport => ({ url, status: 'ok', links: this.#links.get(url) ?? 0 });
    return { answers: this.answers, sources: this.answers.length > 0 ? sources.map(reportOn) : [], hints: [] };
  }
}

/**
 * Resolves the chunks of one table in an open environment. A set is judged once: later rows get their matches from
 * memory. Over indexes, a small set is not judged at all if one of the same shape was.
 */
export class ChunkResolver {
  readonly #environment: Environment;
  readonly #search: SeedSearch;
  readonly #known?: KnownSets;
  #shapes?: ShapeMatches;
  #decisions?: ReturnType<typeof loadDecisions>;
  /** The URLs of the sources of the searches that were complete. */
  readonly #sources = new Set<string>();

  constructor(environment: Environment, options: Omit<ChunkOptions, 'signal'>) {
    const { plan, recorded } = environment;
    const targets = options.to.map((text) => readTarget(text, plan.registry));
    // The rules of this policy spare seeds, so in a shared run one seed would change the answer for another.
    const isOneByOne = (options.policy ?? recorded.policy) === 'paper';
    // Keys and the user's rules may look beyond a set, and a dereferenced IRI is not found from its target.
    const areSetsApart = !isOneByOne && !options.rules?.length && !recorded.keys && !recorded.dereference;
    const recalls = areSetsApart && plan.joinsSpellings && !options.provenanceFormat && !options.judgesEveryRow;
    this.#environment = environment;
    this.#known = recalls ? new KnownSets(plan.registry) : undefined;
    this.#shapes = recalls && options.decisions === undefined ? new ShapeMatches(plan, targets) : undefined;
    this.#search = new SeedSearch({ environment, targets, isOneByOne, known: this.#known });
  }

  async answer(chunk: Chunk, given: ChunkOptions): Promise<ChunkAnswer> {
    const environment = this.#environment;
    if (given.signal.aborted || chunk.seeds.length === 0) return stoppedAnswer(chunk.seeds, given);
    this.#decisions ??= loadDecisions(given, environment.plan);
    const options = { ...given, loadedDecisions: await this.#decisions };
    const recalled = new Recalled();
    const opened = this.#shapes && (await environment.openSources([]));
    let open: Seed[];
    try {
      open = await this.#recall(
        { ...chunk, seeds: environment.seedsFor(chunk.seeds) },
        opened?.sources,
        recalled,
        options,
      );
    } finally {
      await opened?.close();
    }
    const searched = await this.#searchFrom({ ...chunk, seeds: open }, options);
    return joinAnswers([searched, recalled.toAnswer([...this.#sources])]);
  }

  async #searchFrom(chunk: Chunk, options: ChunkOptions): Promise<ChunkAnswer> {
    const answer = await this.#search.answer(chunk, options);
    const isComplete = answer.answers.some(({ incompleteBecause }) => !incompleteBecause);
    if (isComplete) for (const { url } of answer.sources) this.#sources.add(url);
    return answer;
  }

  /** Answers what it can from memory, and gives the other seeds. */
  async #recall(chunk: Chunk, sources: Source[] = [], recalled: Recalled, options: ChunkOptions): Promise<Seed[]> {
    const plain = PlainSets.over(sources, this.#environment.plan, MAX_SHAPE_LINKS);
    if (!plain) this.#shapes = undefined;
    const open: Seed[] = [];
    const shaped: [Seed, RowShape][] = [];
    for (const seed of chunk.seeds) {
      // A search also starts from the address of a page, if that has links.
      const isPlain = seed.given === seed.iri || !isHttp(seed.given) || plain?.isUnlinked(seed.given);
      const member = isPlain ? this.#known?.find(seed.iri) : undefined;
      const set = isPlain && !member ? plain?.of(seed.iri) : undefined;
      const shape = set && this.#shapes?.shapeOf(set);
      if (member) recalled.add(seed, JSON.parse(member.matches), member.links, member.links);
      // The seed may be one more IRI.
      else if (shape && shape.names.length < (options.maxIris ?? Number.POSITIVE_INFINITY)) shaped.push([seed, shape]);
      else open.push(seed);
    }
    await this.#learn(shaped, options);
    let forHints = chunk.wantsHints ? ROWS_FOR_HINTS : 0;
    for (const [seed, shape] of shaped) {
      const matches = this.#shapes?.recall(shape);
      if (!matches || (matches.some(({ status }) => status === 'none') && forHints-- > 0)) open.push(seed);
      else {
        const links = shape.set.origins.map((origin): [string, number] => [sources[origin >> 1].info.url, 1]);
        recalled.add(seed, matches, shape.names.toSorted()[0], links);
      }
    }
    return open;
  }

  /** Judges one set of each new shape, in a search that no other row can bear on. */
  async #learn(shaped: [Seed, RowShape][], options: ChunkOptions): Promise<void> {
    const firsts = new Map<string, RowShape>();
    for (const [, shape] of shaped)
      if (!firsts.has(shape.key) && !this.#shapes?.has(shape)) firsts.set(shape.key, shape);
    const seeds = Array.from(firsts.values(), ({ set }) => ({ iri: set.start, given: set.start }));
    const { answers } = await this.#searchFrom({ seeds, wantsHints: false }, options);
    const byStart = new Map(answers.map((answer) => [answer.given, answer]));
    for (const shape of firsts.values()) {
      const answer = byStart.get(shape.set.start);
      if (answer && !answer.incompleteBecause) this.#shapes?.learn(shape, answer.matches);
    }
  }
}
