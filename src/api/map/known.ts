import type { Registry } from '../../rdf/authorities/registry.js';
import type { RawSet } from '../../resolve/result/raw-sets.js';
import { ensure } from '../../util/collections.js';
import { RecentCache } from '../../util/recent-cache.js';
import type { Match } from './chunk.js';

/** Large sets have room of their own, since they cost the most to judge again, and many small ones would push them out. */
const CACHED = { ofSmallSets: 40_000, ofLargeSets: 600_000, largeFrom: 100 };

export interface KnownMember {
  /** The JSON of its matches, which most members of a set share. */
  matches: string;
  /** The same object for all members of a set. */
  links: RawSet['links'];
}

/** The matches of the members of the sets that were judged lately. */
export class KnownSets {
  readonly #registry: Registry;
  readonly #small = new RecentCache<KnownMember>(CACHED.ofSmallSets);
  readonly #large = new RecentCache<KnownMember>(CACHED.ofLargeSets);
  #isEmpty = true;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  add(set: RawSet, matchesOf: (iri: string) => Match[]): void {
    const cache = set.iris.length >= CACHED.largeFrom ? this.#large : this.#small;
    const alike = new Map<string, KnownMember>();
    for (const iri of set.starts()) {
      const matches = JSON.stringify(matchesOf(iri));
      cache.set(
        iri,
        ensure(alike, matches, () => ({ matches, links: set.links })),
      );
      this.#isEmpty = false;
    }
  }

  /** A spelling stands for a member if a search from either would have asked about the other. */
  find(iri: string): KnownMember | undefined {
    if (this.#isEmpty) return undefined;
    for (const spelling of this.#registry.spellingsOf(iri)) {
      const member = this.#large.get(spelling) ?? this.#small.get(spelling);
      if (member && (spelling === iri || this.#registry.spellingsOf(spelling).includes(iri))) return member;
    }
    return undefined;
  }
}
