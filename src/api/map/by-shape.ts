import { compareCandidates } from '../../rdf/iri.js';
import type { PlainSet } from '../../resolve/crawl/plain-sets.js';
import { shapeOf } from '../../resolve/curate/shape.js';
import type { Plan } from '../../resolve/lookup/plan.js';
import { RecentCache } from '../../util/recent-cache.js';
import type { Match } from './chunk.js';
import type { Target } from './targets.js';

const CACHED_SHAPES = 20_000;

/** A plain set as far as the matches of its start can depend on it. */
export interface RowShape {
  key: string;
  set: PlainSet;
  /** What each member is called as a candidate. */
  names: string[];
}

/** Matches whose candidates are given by their places among the names. */
type Outcome = (Omit<Match, 'candidates'> & { candidates: [place: number, Match['candidates'][number]][] })[];

/** The matches of the rows whose sets have the shape of one that was judged. */
export class ShapeMatches {
  readonly #plan: Plan;
  readonly #targets: Target[];
  readonly #outcomes = new RecentCache<Outcome>(CACHED_SHAPES);

  constructor(plan: Plan, targets: Target[]) {
    this.#plan = plan;
    this.#targets = targets;
  }

  /** Beside what the judging sees, ranking sees which members are wanted, and which of those has the better IRI. */
  shapeOf(set: PlainSet): RowShape | undefined {
    const shape = shapeOf(set.links, this.#plan, set.start);
    if (!shape) return undefined;
    const parts = [...set.origins];
    const names: string[] = [];
    const wanted: string[] = [];
    for (const [place, iri] of shape.iris.entries()) {
      const { key, authority } = shape.spellings[place];
      const name = authority ? key : iri;
      const fits = this.#targets.map(({ contains }) => Number(contains(key) || (iri !== key && contains(iri))));
      names.push(name);
      parts.push(Number(authority !== undefined), ...fits);
      if (!fits.includes(1)) continue;
      for (const earlier of wanted) parts.push(Number(compareCandidates(earlier, name) < 0));
      wanted.push(name);
    }
    return { key: shape.key + String.fromCharCode(...parts), set, names };
  }

  has({ key }: RowShape): boolean {
    return this.#outcomes.get(key) !== undefined;
  }

  learn({ key, names }: RowShape, matches: Match[]): void {
    const outcome: Outcome = matches.map((match) => ({
      ...match,
      candidates: match.candidates.map((candidate) => [names.indexOf(candidate.iri), candidate]),
    }));
    this.#outcomes.set(key, outcome);
  }

  recall({ key, names }: RowShape): Match[] | undefined {
    return this.#outcomes.get(key)?.map(({ status, total, candidates }) => ({
      status,
      total,
      candidates: candidates.map(([place, { relation, probability }]) => ({
        iri: names[place],
        relation,
        probability,
      })),
    }));
  }
}
