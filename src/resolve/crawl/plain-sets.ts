import { otherSpellings } from '../../rdf/spelling.js';
import { isLiteral } from '../../rdf/terms.js';
import type { LinkReader, Source, Statement } from '../../sources/types.js';
import type { Plan } from '../lookup/plan.js';

/** A small raw set in which each IRI has one spelling. */
export interface PlainSet {
  /** The seed, or the one spelling of it that has links. */
  start: string;
  links: Statement[];
  /** For each link, twice the number of its source, plus one if it is followed only because the user asked for that. */
  origins: number[];
}

/**
 * Reads what a search from one seed would find in some indexes, at a fraction of the cost. It gives up on any set that is
 * large, or in which spellings or strings play a part.
 */
export class PlainSets {
  readonly #sources: Source[];
  readonly #readers: LinkReader[];
  readonly #plan: Plan;
  readonly #maxLinks: number;
  /** Members of sets that were given up on, so that a hub is not read for each of its seeds. */
  readonly #others = new Set<string>();

  /** Gives `undefined` unless all the sources are indexes. It remembers what it reads, so serves one chunk. */
  static over(sources: Source[], plan: Plan, maxLinks: number): PlainSets | undefined {
    const areIndexes = sources.length > 0 && sources.every(({ linkReader }) => linkReader);
    return areIndexes ? new PlainSets(sources, plan, maxLinks) : undefined;
  }

  private constructor(sources: Source[], plan: Plan, maxLinks: number) {
    this.#sources = sources;
    this.#readers = sources.flatMap((source) => source.linkReader?.() ?? []);
    this.#plan = plan;
    this.#maxLinks = maxLinks;
  }

  isUnlinked(iri: string): boolean {
    let isFound = false;
    const stop = (): false => {
      isFound = true;
      return false;
    };
    for (const read of this.#readers) read(iri, stop);
    return !isFound;
  }

  of(seed: string): PlainSet | undefined {
    const { registry } = this.#plan;
    const set = this.#from(seed);
    if (!set || set.links.length > 0) return set && this.#hasOneSpellingEach(set) ? set : undefined;
    // A search tries the rare spellings of a seed that has no links.
    const usual = registry.spellingsOf(seed).filter((iri) => !this.isUnlinked(iri));
    const rare = usual.length > 0 ? [] : otherSpellings(seed).flatMap((iri) => registry.spellingsOf(iri));
    if (usual.length === 0) return rare.every((iri) => this.isUnlinked(iri)) ? set : undefined;
    const respelled = usual.length === 1 ? this.#from(usual[0]) : undefined;
    return respelled?.links.length && this.#hasOneSpellingEach(respelled) ? respelled : undefined;
  }

  #hasOneSpellingEach({ iris }: { iris: string[] }): boolean {
    const { registry } = this.#plan;
    return iris.every((iri) => registry.spellingsOf(iri).every((other) => other === iri || this.isUnlinked(other)));
  }

  #from(start: string): (PlainSet & { iris: string[] }) | undefined {
    const set = { start, iris: [start], links: [] as Statement[], origins: [] as number[] };
    let [source, isPlain] = [0, true];
    const take = (statement: Statement, position: string): boolean => {
      const [subject, predicate, object] = statement;
      const claim = this.#plan.read(statement, this.#sources[source].info);
      if (!claim) return true;
      const origin = 2 * source + Number(claim.isLooser);
      const isSame = ([from, verb, to]: Statement, place: number): boolean =>
        from === subject && to === object && verb === predicate && set.origins[place] === origin;
      if (!set.links.some(isSame)) {
        const other = position === 'subject' ? object : subject;
        if (!set.iris.includes(other)) set.iris.push(other);
        set.links.push(statement);
        set.origins.push(origin);
      }
      isPlain &&= set.links.length <= this.#maxLinks && !isLiteral(object) && this.#plan.follows(claim);
      return isPlain;
    };
    for (const iri of set.iris) {
      isPlain &&= !this.#others.has(iri);
      for (source = 0; source < this.#readers.length && isPlain; source++) this.#readers[source](iri, take);
      if (isPlain) continue;
      this.#others.add(iri);
      return undefined;
    }
    return set;
  }
}
