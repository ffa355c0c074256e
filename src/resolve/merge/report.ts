import { isBlank } from '../../rdf/terms.js';
import type { FilesOutcome, RejectedLink } from '../types.js';
import type { Merger, Renaming } from './merger.js';
import type { MergedSets } from './sets.js';

export interface MergeReport extends FilesOutcome {
  statements: {
    read: number;
    written: number;
    /** Written with another subject or object than they had. */
    changed: number;
    /** Not written, because what they say was written already. */
    duplicates: number;
    /** Bad lines of the input, which the output lacks. */
    skipped: number;
  };
  /** Each IRI that replaced others, with the names that the graph had used. Blank nodes are not listed. */
  merged: { canonical: string; replaced: string[] }[];
  /** The links that the policy rejected, of any source. The output has none of them. */
  refused: RejectedLink[];
}

/** A report whose lists are read from the disk, as often as is needed. */
export interface StreamedMergeReport extends Omit<MergeReport, 'merged' | 'refused'> {
  merged: Iterable<MergeReport['merged'][number]>;
  refused: Iterable<RejectedLink>;
}

function* mergedIn(renamings: Iterable<Renaming>): Generator<MergeReport['merged'][number]> {
  let set: MergeReport['merged'][number] | undefined;
  for (const [canonical, name] of renamings) {
    if (isBlank(name)) continue;
    if (set && set.canonical !== canonical) yield set;
    if (set?.canonical !== canonical) set = { canonical, replaced: [] };
    set.replaced.push(name);
  }
  if (set) yield set;
}

export function reportOf(
  outcome: FilesOutcome,
  merger: Merger,
  sets: MergedSets,
  skipped: number,
): StreamedMergeReport {
  const { complete, incompleteBecause, policy, sources, notes } = outcome;
  return {
    complete,
    incompleteBecause,
    policy,
    statements: { ...merger.counts, skipped },
    merged: { [Symbol.iterator]: () => mergedIn(merger.renamings) },
    refused: sets.refused,
    sources,
    notes,
  };
}
