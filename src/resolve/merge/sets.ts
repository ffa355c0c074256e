import type { Registry } from '../../rdf/authorities/registry.js';
import { compareText } from '../../rdf/iri.js';
import { SAME_AS } from '../../rdf/vocabulary.js';
import { NumberList } from '../../util/number-list.js';
import { SortedRows } from '../../util/sorted-rows.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { TextSet, TextTable } from '../../util/text-table.js';
import type { Claim } from '../lookup/plan.js';
import type { RejectedLink } from '../types.js';
import { type MergedPart, textOfLink } from './part.js';

function compareRefused(a: RejectedLink, b: RejectedLink): number {
  return (
    (a.probability ?? 0) - (b.probability ?? 0) ||
    compareText(a.subject, b.subject) ||
    compareText(a.predicate, b.predicate) ||
    compareText(a.object, b.object)
  );
}

/** The sets of all judged chunks. Memory knows names by their fingerprints, and the canonical ones wait on disk. */
export class MergedSets {
  /** The most doubtful first. */
  readonly refused: SortedRows<RejectedLink>;
  readonly #file: TemporaryFile;
  readonly #registry: Registry;
  /** Twice the number of a name's set, plus one for its canonical name. */
  readonly #byName = new TextTable();
  /** The number of the set, or -1. It lacks the keys that are the only spelling of their name. */
  readonly #byKey = new TextTable();
  /** For each set in turn, the position and the length of its canonical name. */
  readonly #places = new NumberList();
  #sets = 0;
  readonly #weaker = new TextTable();
  readonly #predicates: string[] = [];
  readonly #dropped = new TextSet();

  constructor(file: TemporaryFile, registry: Registry) {
    this.refused = new SortedRows(file, compareRefused);
    this.#file = file;
    this.#registry = registry;
  }

  add({ sets, keys, weaker, dropped, refused }: MergedPart): void {
    for (const [key, place] of keys) this.#byKey.ensure(key, place < 0 ? place : this.#sets + place);
    for (const [canonical, ...names] of sets) {
      const [set, position] = [this.#sets++, this.#file.length];
      this.#file.append(canonical);
      this.#places.set(2 * set, position);
      this.#places.set(2 * set + 1, this.#file.length - position);
      for (const name of names) this.#byName.ensure(name, 2 * set + Number(name === canonical));
    }
    for (const [name, predicate] of weaker) {
      if (!this.#predicates.includes(predicate)) this.#predicates.push(predicate);
      this.#weaker.ensure(name, this.#predicates.indexOf(predicate));
    }
    for (const link of dropped) this.#dropped.add(link);
    for (const link of refused) this.refused.add(link);
  }

  /** An IRI that is in no link goes with its other spellings, unless it is the address of a page about the thing. */
  canonicalOf(name: string): string {
    if (this.#sets === 0) return name;
    const entry = this.#byName.get(name);
    if (entry !== undefined) return entry % 2 === 1 ? name : this.#canonicalAt(entry >> 1);
    const key = this.#registry.keyOf(name);
    const set = this.#byKey.get(key) ?? (key === name ? -1 : (this.#byName.get(key) ?? -1) >> 1);
    return set < 0 || this.#registry.resourceOfPage(name) ? name : this.#canonicalAt(set);
  }

  isRejected({ subject, predicate, object }: Claim): boolean {
    return this.#dropped.has(textOfLink(subject, predicate, object));
  }

  /** The predicate that links an old name to its set. It is weaker than `owl:sameAs` only if all the name's links are. */
  predicateFor(name: string): string {
    return this.#predicates[this.#weaker.get(name) ?? -1] ?? SAME_AS;
  }

  #canonicalAt(set: number): string {
    return this.#file.read(this.#places.at(2 * set), this.#places.at(2 * set + 1));
  }
}
