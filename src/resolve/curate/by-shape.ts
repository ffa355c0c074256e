import type { Judge, JudgedSet } from '../../closure/use/judging.js';
import type { Statement } from '../../sources/types.js';
import { RecentCache } from '../../util/recent-cache.js';
import type { Plan } from '../lookup/plan.js';
import { type Shape, shapeOf } from './shape.js';

const CACHED_SHAPES = 50_000;

/** What is left of a set of some shape. Members are given by their places among its IRIs. */
type Outcome = { places: number[]; predicate: string }[];

function outcomeOf(sets: JudgedSet[], { iris }: Shape): Outcome {
  return sets.map(({ members, predicate }) => ({ places: members.map((member) => iris.indexOf(member)), predicate }));
}

function setsOf(outcome: Outcome, { iris }: Shape): JudgedSet[] {
  return outcome.map(({ places, predicate }) => ({ members: places.map((place) => iris[place]).sort(), predicate }));
}

/**
 * Gives the results of `judge`, but shows it only the first set of each shape. The policy must be a built-in one that
 * judges at the end, no set may have content or bare identifiers, and no two may hold spellings of one IRI.
 */
export function onceForEachShape(judge: Judge['judge'], plan: Plan): Required<Judge> {
  const known = new RecentCache<Outcome>(CACHED_SHAPES);
  function recall(links: Statement[]): JudgedSet[] | undefined {
    const shape = shapeOf(links, plan);
    const outcome = shape && known.get(shape.key);
    return shape && outcome && setsOf(outcome, shape);
  }
  async function judgeNew(rawSets: Statement[][]): Promise<JudgedSet[][]> {
    const shapes = rawSets.map((links) => shapeOf(links, plan));
    const outcomes = new Map<string, Outcome>();
    const firsts = new Map<string, Shape>();
    for (const shape of shapes) {
      if (!shape || outcomes.has(shape.key) || firsts.has(shape.key)) continue;
      const outcome = known.get(shape.key);
      if (outcome) outcomes.set(shape.key, outcome);
      else firsts.set(shape.key, shape);
    }
    // These are judged apart from the rest, so that no veto among those can bear on a shape.
    const examples = await judge(Array.from(firsts.values(), ({ links }) => links));
    for (const [place, shape] of [...firsts.values()].entries()) {
      const outcome = outcomeOf(examples[place], shape);
      outcomes.set(shape.key, outcome);
      known.set(shape.key, outcome);
    }
    const others = (await judge(rawSets.filter((_, index) => !shapes[index]))).values();
    return shapes.map((shape) =>
      shape ? setsOf(outcomes.get(shape.key) as Outcome, shape) : (others.next().value ?? []),
    );
  }
  return { judge: judgeNew, known: recall };
}
