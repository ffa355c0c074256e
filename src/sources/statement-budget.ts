import { getHeapStatistics } from 'node:v8';
import type { Quad } from '@rdfjs/types';
import { InputError } from '../util/errors.js';
import { excerpt } from '../util/excerpt.js';
import { count } from '../util/format.js';

/** The heap set aside for one kept statement: for holding it, and for the search and the judging of its link. */
const BYTES_PER_STATEMENT = 1536;
/** A longer statement counts as several. */
const CHARACTERS_PER_STATEMENT = 400;
/** Past this share of the heap, reading stops whatever the count, before V8 would end the process. */
const MAX_HEAP_SHARE = 0.8;
const STATEMENTS_PER_HEAP_CHECK = 256;
/** V8 counts this space for new objects in its limit, but nothing can be kept there. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;
const RAISE_HEAP = 'raise the heap with NODE_OPTIONS=--max-old-space-size=MiB';

function heapRoom(): number {
  const { heap_size_limit: size } = getHeapStatistics();
  return Math.max(size / 2, size - YOUNG_GENERATION_BYTES);
}

/** How many statements of local files one run may keep in memory. That follows from the size of the heap. */
export class StatementBudget {
  readonly limit: number;
  #spent = 0;
  #calls = 0;

  constructor(limit = Number((heapRoom() / BYTES_PER_STATEMENT).toPrecision(2))) {
    this.limit = limit;
  }

  /** Counts a statement that is kept from `file`, and refuses the first for which there is no room. */
  spend({ subject, object }: Quad, file: string): void {
    this.#spent += Math.max(1, (subject.value.length + object.value.length) / CHARACTERS_PER_STATEMENT);
    if (this.#spent > this.limit) {
      throw refusal(
        `the data files hold more than the limit of ${count(this.limit, 'statement')} to keep in memory`,
        file,
      );
    }
    if (++this.#calls % STATEMENTS_PER_HEAP_CHECK > 0) return;
    if (getHeapStatistics().used_heap_size > MAX_HEAP_SHARE * heapRoom()) {
      throw refusal(`the data files fill more than the limit of ${100 * MAX_HEAP_SHARE}% of the heap`, file);
    }
  }
}

/** The error for a set that cannot be judged, because all of it would have to be in memory. */
export function tooManyToJudge(member: string, limit: number, unit: string): InputError {
  return new InputError(`the set of ${excerpt(member)} has more than ${count(limit, unit)} to judge; ${RAISE_HEAP}`);
}

function refusal(problem: string, file: string): InputError {
  return new InputError(`${problem}; use "samelive index build" and --index, or ${RAISE_HEAP}`, { file });
}
