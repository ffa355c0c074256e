import { setImmediate as nextTurn } from 'node:timers/promises';
import { append, ensure } from '../collections.js';
import { termAskedFor } from '../sources/question.js';
import type { Answer, Question, Source } from '../sources/types.js';
import type { Ledger } from './ledger.js';
import { isOrigin, readOrigins } from './origins.js';
import type { Claim, Plan } from './plan.js';
import type { Progress } from './types.js';

/** How long a wave must be silent, at least, before the sources that are ready go on without the rest. */
const GRACE_MS = { eager: 250, frugal: 1000 };
/** Local sources never wait, so the event loop gets a turn this often, for Ctrl-C and the deadline. */
const LONGEST_TURN_MS = 50;

export interface Finding extends Claim {
  source: number;
  /** What the link rests on, where a source does not simply state it, or the files that an index has it from. */
  basis?: string;
  /** Set on the user's decisions. */
  isPinned?: boolean;
}

export interface CrawlerOptions {
  plan: Plan;
  ledger: Ledger;
  /** Whether to fetch ahead always, or only while a slow source keeps the others idle. */
  eager: boolean;
  /** Fetching ahead stops short of this many IRIs. */
  maxIris: number;
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onDiscovery?: (iri: string, from: string) => void;
}

/** One source's way through the list of targets. */
interface Lane {
  number: number;
  source: Source;
  questions: Question[];
  isBusy: boolean;
  /** The targets before this place have an answer. */
  answered: number;
  /** The targets before this place have their last answer. */
  settled: number;
}

/**
 * Asks every source about every target, once. Sources move in waves, which keeps batches large, but a slow one is
 * left behind and catches up in one go. What is fetched ahead stays unused unless an iteration asks for it, so the
 * result does not depend on timing.
 */
export class Crawler {
  readonly #options: CrawlerOptions;
  readonly #lanes: Lane[];
  readonly #targets: string[] = [];
  readonly #places = new Map<string, number>();
  readonly #findings = new Map<string, Finding[]>();
  readonly #answered = new Set<string>();
  /** Lanes at the same place share one array of terms, and with it the work that is keyed on the array. */
  readonly #batches = new Map<number, string[]>();
  readonly #seenBatches = new WeakSet<string[]>();
  readonly #ahead = new Set<string>();
  /** The lanes that the next wave waits for. */
  readonly #wave = new Set<Lane>();
  #waveStart = 0;
  #turnStart = 0;
  #statements = 0;
  #mayFetchAhead = true;
  #guess?: () => string[];
  #grace?: NodeJS.Timeout;
  #waiter?: { until: number; resolve: () => void; reject: (error: unknown) => void };

  constructor(sources: Source[], options: CrawlerOptions) {
    this.#options = options;
    this.#lanes = sources.map((source, number) => {
      const questions = options.plan.questionsFor(source.info);
      return { number, source, questions, isBusy: false, answered: 0, settled: 0 };
    });
    options.signal.addEventListener('abort', () => {
      clearTimeout(this.#grace);
      this.#waiter?.resolve();
    });
  }

  /** Waits until every source has had its last word on these IRIs, or the run is stopped. */
  async fetch(iris: string[]): Promise<void> {
    this.#options.ledger.use(iris);
    await this.#breathe();
    this.#release(iris);
    const until = iris.reduce((last, iri) => Math.max(last, (this.#places.get(iri) ?? 0) + 1), 0);
    if (this.#options.signal.aborted || this.#isSettled(until)) return;
    await new Promise<void>((resolve, reject) => {
      this.#waiter = { until, resolve, reject };
      if (this.#wave.size === 0) this.#advance(false);
    });
  }

  /** `guess` is called once, after the first wave, for IRIs that are likely to be wanted. */
  guessAhead(guess: () => string[]): void {
    this.#guess = guess;
  }

  findingsAbout(iri: string): Finding[] {
    return this.#findings.get(iri) ?? [];
  }

  /** Whether a link of this IRI that is not known by now may be called missing. */
  wasAsked(iri: string): boolean {
    if (!this.#options.signal.aborted) return this.#answered.has(iri);
    const place = this.#places.get(iri) ?? Number.POSITIVE_INFINITY;
    const isAwaited = (lane: Lane): boolean => lane.answered <= place && this.#options.ledger.hasAnswered(lane.number);
    return this.#answered.has(iri) && !this.#lanes.some(isAwaited);
  }

  /** Enters in the ledger what each source still owed when the run was stopped. */
  writeOff(reason: string): void {
    for (const { number, settled } of this.#lanes) {
      this.#options.ledger.note(number, { terms: this.#targets.slice(settled), status: 'failed', reason });
    }
  }

  async #breathe(): Promise<void> {
    if (performance.now() - this.#turnStart < LONGEST_TURN_MS) return;
    await nextTurn();
    this.#turnStart = performance.now();
  }

  #isSettled(until: number): boolean {
    return this.#lanes.every(({ settled }) => settled >= until);
  }

  #release(iris: Iterable<string>): void {
    const before = this.#targets.length;
    for (const iri of iris) {
      ensure(this.#places, iri, () => this.#targets.push(iri) - 1);
      this.#ahead.delete(iri);
    }
    if (this.#targets.length === before || this.#options.signal.aborted) return;
    this.#batches.clear();
    this.#waveStart = performance.now();
    clearTimeout(this.#grace);
    for (const lane of this.#lanes) if (!lane.isBusy) this.#askNext(lane);
  }

  #askNext(lane: Lane): void {
    const end = this.#targets.length;
    const terms = ensure(this.#batches, lane.answered, () => this.#targets.slice(lane.answered));
    const receive = (answer: Answer): void => this.#receive(lane, answer);
    this.#run(lane, async () => {
      await Promise.all(
        lane.questions.map((question) => lane.source.ask(question, terms, receive, this.#options.signal)),
      );
      lane.answered = end;
    });
  }

  async #run(lane: Lane, work: () => Promise<void> | undefined): Promise<void> {
    const { signal, ledger, onProgress } = this.#options;
    lane.isBusy = true;
    this.#wave.add(lane);
    try {
      await work();
      if (!lane.source.hasDoubts?.()) lane.settled = lane.answered;
      await this.#breathe();
      if (signal.aborted) return;
      lane.isBusy = false;
      this.#wave.delete(lane);
      if (lane.answered < this.#targets.length) this.#askNext(lane);
      onProgress?.({
        iris: this.#targets.length,
        statements: this.#statements,
        sources: this.#lanes.length,
        waiting: this.#lanes.filter(({ isBusy }) => isBusy).length,
        failing: ledger.failing,
      });
      if (this.#wave.size === 0) this.#advance(false);
      else this.#startGrace();
      if (this.#waiter && this.#isSettled(this.#waiter.until)) this.#waiter.resolve();
    } catch (error) {
      if (!signal.aborted) this.#waiter?.reject(error);
    }
  }

  /** Every arrival starts the wait again: a wave that is still coming in is not stalled. */
  #startGrace(): void {
    clearTimeout(this.#grace);
    if (this.#ahead.size === 0 || !this.#mayFetchAhead) return;
    const least = this.#options.eager ? GRACE_MS.eager : GRACE_MS.frugal;
    const giveUp = (): void => {
      this.#wave.clear();
      this.#advance(true);
    };
    this.#grace = setTimeout(giveUp, Math.max(least, (performance.now() - this.#waveStart) / 2));
  }

  /** Starts the next wave, or, with nothing new to ask, has the idle sources confirm their answers. */
  #advance(isOverdue: boolean): void {
    const { eager, maxIris, signal } = this.#options;
    for (const iri of this.#guess?.() ?? []) if (!this.#places.has(iri)) this.#ahead.add(iri);
    this.#guess = undefined;
    this.#mayFetchAhead &&= this.#targets.length + this.#ahead.size <= maxIris;
    const isHeldUp = isOverdue || this.#lanes.some(({ isBusy }) => isBusy);
    if (this.#mayFetchAhead && this.#ahead.size > 0 && (eager || isHeldUp)) {
      this.#release([...this.#ahead]);
      return;
    }
    for (const lane of this.#lanes) {
      if (!lane.isBusy && lane.settled < lane.answered) this.#run(lane, () => lane.source.confirm?.(signal));
    }
  }

  #receive(lane: Lane, answer: Answer): void {
    const { plan, ledger, signal } = this.#options;
    if (signal.aborted) return;
    ledger.note(lane.number, answer);
    if (answer.status !== 'failed' && !this.#seenBatches.has(answer.terms)) {
      this.#seenBatches.add(answer.terms);
      for (const term of answer.terms) this.#answered.add(term);
    }
    const filesOf = lane.source.info.kind === 'index' ? readOrigins(answer.statements) : undefined;
    for (const statement of answer.statements) {
      const claim = filesOf && isOrigin(statement) ? undefined : plan.read(statement);
      if (!claim) continue;
      const term = termAskedFor(answer.question, statement);
      const { subject, predicate, object, wasString } = claim;
      const other = subject === term ? object : subject;
      const basis = lane.source.info.kind === 'web' ? `seen on dereferencing ${term}` : filesOf?.(statement);
      append(this.#findings, term, { subject, predicate, object, wasString, source: lane.number, basis });
      if (plan.follows(claim) && !this.#places.has(other) && !this.#ahead.has(other)) {
        this.#ahead.add(other);
        this.#options.onDiscovery?.(other, term);
      }
      this.#statements++;
    }
  }
}
