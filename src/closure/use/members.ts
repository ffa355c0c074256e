import { compareText } from '../../rdf/iri.js';
import type { Address, IndexSnapshot, Term, TermEntry } from '../types.js';

/** The members of the set of the term at this address, sorted by term. */
export function entriesAt(snapshot: IndexSnapshot, address: Address): TermEntry[] {
  const entries = snapshot.membersAt(address).map((member) => snapshot.entryAt(member));
  return entries.sort((a, b) => compareText(a.term, b.term));
}

/** The sorted members of the set of a term. A term that the index lacks is alone. */
export function membersOf(snapshot: IndexSnapshot, term: Term): Term[] {
  const entry = snapshot.find(term);
  return entry ? entriesAt(snapshot, entry.address).map((member) => member.term) : [term];
}
