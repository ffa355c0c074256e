import type { AddedCell } from '../../rdf/tables/types.js';
import { unique } from '../../util/collections.js';
import type { Match, SeedAnswer } from './chunk.js';
import type { Target } from './targets.js';

export type MapStatus = 'found' | 'none' | 'ambiguous' | 'invalid' | 'incomplete';

/** What a row gets for one authority. */
export interface Outcome {
  status: MapStatus;
  value?: Match['candidates'][number];
  note?: string;
}

export function headingsOf({ name }: Target): string[] {
  return ['', '_status', '_label', '_confidence', '_note'].map((ending) => name + ending);
}

function listOf({ candidates, total }: Match): string {
  const listed = candidates.map(({ iri, label }) => (label ? `${iri} (${label})` : iri));
  return [...listed, ...(total > listed.length ? [`and ${total - listed.length} more`] : [])].join(' | ');
}

function outcomeOfMatch(match: Match): Outcome {
  const { status, candidates } = match;
  const [first] = candidates;
  if (status === 'found') return { status, value: first };
  if (status === 'none') return { status, note: first && `related, but not the same: ${listOf(match)}` };
  const cause = first.relation === 'tied' ? 'several records fit equally well' : 'several identifiers';
  return { status, note: `${cause}: ${listOf(match)}` };
}

/** A cell with several identifiers has a value only if each of them leads to it. */
function outcomeOfMatches(answers: SeedAnswer[], target: number): Outcome {
  const outcomes = answers.map(({ matches }) => outcomeOfMatch(matches[target]));
  const [first] = outcomes;
  if (outcomes.every(({ status, value }) => status === first.status && value?.iri === first.value?.iri)) return first;
  const each = outcomes.map(({ status, value }, index) => `${answers[index].given} gives ${value?.iri ?? status}`);
  return { status: 'ambiguous', note: `the cell's identifiers disagree: ${each.join(' | ')}` };
}

/** The outcome of a cell, given the answers for its identifiers and the number of the target. */
export function outcomeOf(answers: SeedAnswer[], target: number): Outcome {
  if (answers.length === 1 && !answers[0].incompleteBecause) return outcomeOfMatch(answers[0].matches[target]);
  const outcome = outcomeOfMatches(answers, target);
  const reasons = unique(answers.flatMap(({ incompleteBecause = [] }) => incompleteBecause)).join('; ');
  if (reasons === '') return outcome;
  if (outcome.status === 'none') return { status: 'incomplete', note: reasons };
  return { ...outcome, note: [outcome.note, `the search was incomplete: ${reasons}`].filter(Boolean).join('; ') };
}

/** The cells under `headingsOf`. */
export function cellsOf({ status, value, note = '' }: Outcome, target: Target, isBare = false): AddedCell[] {
  const written = value && (isBare ? target.idOf(value.iri) : value.iri);
  return [written ?? '', status, value?.label ?? '', value?.probability ?? '', note];
}
