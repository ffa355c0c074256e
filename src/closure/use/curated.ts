import { asIri } from '../../rdf/terms.js';
import { DIFFERENT_FROM } from '../../rdf/vocabulary.js';
import { append, ensure } from '../../util/collections.js';
import { InputError } from '../../util/errors.js';
import { excerpt } from '../../util/excerpt.js';
import { count } from '../../util/format.js';
import { RecentCache } from '../../util/recent-cache.js';
import { TextSet } from '../../util/text-table.js';
import type { Address, AddressRange, IndexSnapshot, Term, TermEntry } from '../types.js';
import { Chunk, type CuratedSet, type Gathered, type Judge, type Triple } from './judging.js';
import { predicateOf } from './predicates.js';
import type { Relatives } from './relatives.js';
import { isBlankNode } from './terms.js';

const CACHED_MEMBERS = 200_000;

export interface Curation extends Judge {
  relatives: Relatives;
  /** Whether each relative of a term leads back to it. */
  isSymmetric: boolean;
  keyOf(iri: string): string;
  /** The most links that memory has room to judge at once. */
  maxLinks: number;
}

/** What to do about a raw set that a spelling leads to: add it, leave it out, or give up on the whole. */
type Crossing = 'join' | 'skip' | 'leave';

/** The sets of a snapshot under a policy. Raw sets that spell one IRI in two ways are judged as one. */
export class CuratedSets {
  readonly #snapshot: IndexSnapshot;
  readonly #curation: Curation;
  /** By the key of their subject. */
  readonly #vetoes = new Map<Term, Triple[]>();
  readonly #recent = new RecentCache<CuratedSet>(CACHED_MEMBERS);
  /** The raw sets that were judged with an earlier one, where they would not lead back to it. */
  readonly #joined = new TextSet();

  constructor(snapshot: IndexSnapshot, curation: Curation) {
    this.#snapshot = snapshot;
    this.#curation = curation;
    for (const [subject, , object] of snapshot.vetoes)
      append(this.#vetoes, curation.keyOf(subject), [subject, DIFFERENT_FROM, object]);
  }

  /** The set of each of these IRIs that has a link in the index. */
  async setsOf(iris: Iterable<string>): Promise<Map<string, CuratedSet>> {
    const found = new Map<string, CuratedSet>();
    const visited = new Set<string>();
    const cross = ({ setId }: TermEntry): Crossing => (visited.size < visited.add(setId).size ? 'join' : 'skip');
    const wanted = new Set(iris);
    const chunk = new Chunk(this.#curation);
    const judgeChunk = async (): Promise<void> => {
      for (const set of await chunk.take()) {
        for (const member of set.members) {
          this.#recent.set(member, set);
          if (wanted.has(member)) found.set(member, set);
        }
      }
      visited.clear();
    };
    for (const iri of wanted) {
      const known = found.get(iri) ?? this.#recent.get(iri);
      if (known) found.set(iri, known);
      else
        for (const entry of this.#findAll([iri, ...this.#curation.relatives(iri)]))
          if (cross(entry) === 'join') chunk.add(this.#gather(entry, cross));
      if (chunk.isFull) await judgeChunk();
    }
    await judgeChunk();
    return found;
  }

  /**
   * Yields, a chunk at a time, the sets whose first head is in a range, so that all ranges together give every set once.
   * Unless the relatives are symmetric, the ranges must be asked for in their order.
   */
  async *inRange(range: AddressRange): AsyncGenerator<CuratedSet[]> {
    const { isSymmetric } = this.#curation;
    const chunk = new Chunk(this.#curation);
    for (const head of this.#snapshot.headsIn(range)) {
      if (this.#joined.has(head.setId)) continue;
      const cross = ({ setId }: TermEntry): Crossing => {
        const isEarlier = (this.#snapshot.findSet(setId) as TermEntry).address < head.address;
        if (isSymmetric) return isEarlier ? 'leave' : 'join';
        return !isEarlier && this.#joined.add(setId) ? 'join' : 'skip';
      };
      chunk.add(this.#gather(head, cross));
      if (chunk.isFull) yield await chunk.take();
    }
    yield await chunk.take();
  }

  #findAll(terms: Term[]): TermEntry[] {
    return terms.flatMap((term) => this.#snapshot.find(term) ?? []);
  }

  /** Reads all that links and spellings join to a term. `cross` is asked about each further raw set. */
  #gather(start: TermEntry, cross: (entry: TermEntry) => Crossing): Gathered | undefined {
    const snapshot = this.#snapshot;
    const { relatives, maxLinks } = this.#curation;
    const statements: Triple[] = [];
    const reached = new Map<Address, TermEntry>().set(start.address, start);
    let crossings: Map<string, Crossing> | undefined;
    for (const { term, address } of reached.values()) {
      for (const { other, source, isIncoming } of snapshot.linksAt(address)) {
        const end = ensure(reached, other, () => snapshot.entryAt(other));
        if (!isIncoming) statements.push([term, predicateOf(snapshot, source), end.term]);
      }
      if (statements.length > maxLinks) {
        const advice = 'raise the heap with NODE_OPTIONS=--max-old-space-size=MiB, or leave out --policy';
        throw new InputError(
          `the set of ${excerpt(start.term)} has more than ${count(maxLinks, 'link')} to judge; ${advice}`,
        );
      }
      const iri = isBlankNode(term) ? undefined : asIri(term);
      if (iri === undefined) continue;
      for (const relative of this.#findAll(iri === term ? relatives(iri) : [iri, ...relatives(iri)])) {
        if (reached.has(relative.address)) continue;
        crossings ??= new Map([[start.setId, 'join']]);
        const crossing = ensure(crossings, relative.setId, () => cross(relative));
        if (crossing === 'leave') return undefined;
        if (crossing === 'join') reached.set(relative.address, relative);
      }
      if (this.#vetoes.size > 0) for (const veto of this.#vetoesOf(iri)) statements.push(veto);
    }
    return { statements, entries: [...reached.values()] };
  }

  #vetoesOf(iri: string): Triple[] {
    return this.#vetoes.get(this.#curation.keyOf(iri)) ?? [];
  }
}
