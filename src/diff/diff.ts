import type { Resolution } from '../resolve/types.js';
import { compare } from './compare.js';
import { readOutcome } from './read.js';
import type { Difference, Outcome } from './types.js';

export type { Difference, IriChange, Regrouping, SeedChanges, SourceChange, Standing } from './types.js';

export interface DiffOptions {
  /** Aborting rejects the call. */
  signal?: AbortSignal;
}

/**
 * What changed between two runs. Each is a result of `resolve`, or the path of a provenance file, of a result saved
 * as JSON, or of a recording, which is replayed.
 *
 * @example
 * const { seeds } = await diff('march.trig', await resolve('dbr:Paris'));
 */
export async function diff(
  before: string | Resolution,
  after: string | Resolution,
  { signal }: DiffOptions = {},
): Promise<Difference> {
  const open = async (run: string | Resolution): Promise<Outcome> => {
    const outcome = typeof run === 'string' ? await readOutcome(run, signal) : run;
    // A replay that is stopped returns what it has, which would read as a change.
    signal?.throwIfAborted();
    return outcome;
  };
  return compare(await open(before), await open(after));
}
