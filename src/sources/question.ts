import { asIri, isBlank, isLiteral, literal, textOf } from '../rdf/terms.js';
import type { Question, Statement } from './types.js';

/** A query spells out every step along a list, so there must be a last one. */
export const LONGEST_LIST = 6;

/** The members of a list as one term: a string of sorted IRIs. `undefined` unless all of them are IRIs. */
export function joinMembers(members: string[]): string | undefined {
  if (members.length === 0 || members.some((member) => isLiteral(member) || isBlank(member))) return undefined;
  return literal([...new Set(members)].sort().join(' '));
}

export function splitMembers(joined: string): string[] {
  return textOf(joined).split(' ');
}

export function wantsEveryPredicate({ predicates, namespaces }: Question): boolean {
  return !predicates?.length && !namespaces?.length;
}

export function wantsPredicate(question: Question, predicate: string): boolean {
  return (
    wantsEveryPredicate(question) ||
    (question.predicates?.includes(predicate) ?? false) ||
    (question.namespaces?.some((namespace) => predicate.startsWith(namespace)) ?? false)
  );
}

/** The asked term that a statement is an answer about. */
export function termAskedFor(question: Question, [subject, , object]: Statement): string {
  if (question.position === 'subject') return subject;
  return question.strings && isLiteral(object) ? (asIri(object) ?? object) : object;
}

/** Whether an answer to `wider` holds everything that an answer to `narrower` would. */
export function covers(wider: Question, narrower: Question): boolean {
  if (wider.position !== narrower.position || !wider.lists !== !narrower.lists) return false;
  if (!wider.strings !== !narrower.strings || !wider.predicatesOnly !== !narrower.predicatesOnly) return false;
  if (wantsEveryPredicate(wider)) return true;
  return (
    !wantsEveryPredicate(narrower) &&
    (narrower.predicates ?? []).every((predicate) => wantsPredicate(wider, predicate)) &&
    (narrower.namespaces ?? []).every((namespace) => wider.namespaces?.includes(namespace))
  );
}
