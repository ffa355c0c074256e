import { createHash } from 'node:crypto';
import type { Term, TermEntry } from '../types.js';

/** Sets are judged together up to about this many links, because each judging has a fixed cost. */
const LINKS_PER_CHUNK = 10_000;
/** Sets that need no judging are passed on in small numbers, which the garbage collector then need not move. */
const KNOWN_LINKS_PER_CHUNK = 500;
/** Searching this many is faster than hashing them. */
const FEW_ENTRIES = 16;

export type Triple = [subject: Term, predicate: Term, object: Term];

/** The IRIs that stay together once a policy has judged their links. */
export interface JudgedSet {
  /** Sorted. */
  members: Term[];
  /** The weakest predicate among its links. */
  predicate: string;
}

export interface CuratedSet extends JudgedSet {
  /** That of the raw set if the members are the same, and otherwise one that follows from the members. */
  id: string;
}

export interface Judge {
  /** Is given the statements of each raw set, with those of its other spellings, and gives what is left of each. */
  judge(rawSets: Triple[][]): Promise<JudgedSet[][]>;
  /** Gives what `judge` would for one raw set, if that takes no judging. */
  known?(statements: Triple[]): JudgedSet[] | undefined;
}

/** Raw sets that spellings join. */
export interface Gathered {
  statements: Triple[];
  entries: TermEntry[];
}

type Find = (term: Term) => TermEntry | undefined;

function finderIn(entries: TermEntry[]): Find {
  if (entries.length <= FEW_ENTRIES) return (wanted) => entries.find(({ term }) => term === wanted);
  const byTerm = new Map(entries.map((entry) => [entry.term, entry]));
  return (term) => byTerm.get(term);
}

function idOf(members: Term[], find: Find): string {
  const held = members.map(find);
  const whole = held.find((entry) => entry?.setSize === members.length);
  if (whole && held.every((entry) => entry?.setId === whole.setId)) return whole.setId;
  return createHash('sha256').update(members.join(' ')).digest('hex').slice(0, 16);
}

function withIds(sets: JudgedSet[], { entries }: Gathered): CuratedSet[] {
  const find = finderIn(entries);
  return sets.map(({ members, predicate }) => ({ id: idOf(members, find), members, predicate }));
}

/** Collects raw sets until they are worth a judging. One whose outcome is known at once does not wait for that. */
export class Chunk {
  readonly #judge: Judge;
  #outcomes: CuratedSet[][] = [];
  #waiting = new Map<number, Gathered>();
  #statements = 0;

  constructor(judge: Judge) {
    this.#judge = judge;
  }

  get isFull(): boolean {
    return this.#statements >= (this.#waiting.size > 0 ? LINKS_PER_CHUNK : KNOWN_LINKS_PER_CHUNK);
  }

  add(gathered: Gathered | undefined): void {
    if (!gathered) return;
    const known = this.#judge.known?.(gathered.statements);
    if (!known) this.#waiting.set(this.#outcomes.length, gathered);
    this.#outcomes.push(known ? withIds(known, gathered) : []);
    this.#statements += gathered.statements.length;
  }

  /** Gives the sets of all that was added, in its order, and starts anew. */
  async take(): Promise<CuratedSet[]> {
    const [outcomes, waiting] = [this.#outcomes, [...this.#waiting]];
    [this.#outcomes, this.#waiting, this.#statements] = [[], new Map(), 0];
    const judged = await this.#judge.judge(waiting.map(([, { statements }]) => statements));
    for (const [index, [place, gathered]] of waiting.entries()) outcomes[place] = withIds(judged[index], gathered);
    return outcomes.flat();
  }
}
