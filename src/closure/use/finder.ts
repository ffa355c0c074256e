import type { Registry } from '../../rdf/authorities/registry.js';
import { compareCandidates, isHttp } from '../../rdf/iri.js';
import type { Seed, SeedOptions } from '../../rdf/seeds/seed.js';
import { otherSpellings } from '../../rdf/spelling.js';
import { append, ensure, unique } from '../../util/collections.js';
import { RecentCache } from '../../util/recent-cache.js';
import type { IndexSnapshot, Term } from '../types.js';
import { inBatches } from './batches.js';
import { type ChooseCanonical, canonicalChooser } from './canonical.js';
import type { CuratedSets } from './curated.js';
import { membersOf } from './members.js';

const CACHED_MEMBERS = 500_000;

export interface IndexedSet {
  /** `null` for an IRI that the index lacks. */
  id: string | null;
  /** Chosen among the members that the index holds, so it does not depend on how a seed is spelled. */
  canonical: Term;
  seeds: string[];
  /** Sorted, seeds included. */
  members: Term[];
  /** The members' identifiers by the prefix of their authority, each once however it is spelled. */
  ids: Record<string, string[]>;
}

export interface SetFinderOptions extends SeedOptions {
  /** Namespaces to take the canonical IRI from, best first. Example: `['wd:', 'http://dbpedia.org/resource/']`. */
  prefer?: string[];
  /** Tries no other spellings of an IRI that the index lacks. Default: false. */
  exact?: boolean;
  /** Called with a note on how a seed was read or respelled. */
  onNote?: (note: string) => void;
}

/** A seed, and where it is in the index. */
export interface SeedMatch {
  seed: string;
  /** The seed as the index spells it. */
  term: Term;
  id: string | null;
  /** Set where a policy has judged the set. */
  members?: Term[];
}

/** The spellings under which an index may hold an IRI, the nearest first. */
export function allSpellings(iri: string, registry: Registry): string[] {
  return [...otherSpellings(iri).sort(compareCandidates), ...registry.spellingsOf(iri)];
}

/** Finds the sets of seeds in one snapshot. */
export class SetFinder {
  readonly #snapshot: IndexSnapshot;
  readonly #registry: Registry;
  readonly #options: SetFinderOptions;
  readonly #curated?: CuratedSets;
  readonly #choose: ChooseCanonical;
  readonly #sets = new RecentCache<{ canonical: Term; members: Term[] }>(CACHED_MEMBERS, (set) => set.members.length);

  constructor(snapshot: IndexSnapshot, registry: Registry, options: SetFinderOptions = {}, curated?: CuratedSets) {
    this.#curated = curated;
    this.#registry = registry;
    this.#snapshot = snapshot;
    this.#options = options;
    this.#choose = canonicalChooser(options.prefer, registry);
  }

  match(seed: Seed): SeedMatch {
    const { iri, given, note } = seed;
    if (note) this.#options.onNote?.(`${given}: ${note}`);
    const id = this.#snapshot.setIdOf(iri) ?? null;
    return (id === null && !this.#options.exact && this.#respell(seed)) || { seed: iri, term: iri, id };
  }

  /** As `match`, under the policy if there is one. */
  async matchAll(seeds: Seed[]): Promise<SeedMatch[]> {
    const matches = seeds.map((seed) => this.match(seed));
    if (!this.#curated) return matches;
    const sets = await this.#curated.setsOf(matches.map(({ term }) => term));
    return matches.map((match) => {
      const set = sets.get(match.term);
      // The index may hold an IRI whose only links are to itself, or to text.
      return set ? { ...match, id: set.id, members: set.members } : { seed: match.seed, term: match.seed, id: null };
    });
  }

  /** Describes the set of some matches, which must all have the same id. */
  describe(matches: SeedMatch[]): IndexedSet {
    const set = this.list(matches);
    return { ...set, ids: this.#registry.idsOf(set.members) };
  }

  /** As `describe`, without the cost of reading identifiers. */
  list(matches: SeedMatch[]): Omit<IndexedSet, 'ids'> {
    const [{ id, term, members: judged }] = matches;
    const seeds = unique(matches.map(({ seed }) => seed));
    if (id === null) return { id, canonical: term, seeds, members: [term] };
    const { canonical, members } = ensure(this.#sets, id, () => {
      const stored = judged ?? membersOf(this.#snapshot, term);
      return { canonical: this.#choose(stored), members: stored };
    });
    const isRespelled = matches.some((match) => match.seed !== match.term);
    return { id, canonical, seeds, members: isRespelled ? unique(members.concat(seeds)).sort() : [...members] };
  }

  #respell({ iri, given }: Seed): SeedMatch | undefined {
    // A page address is read as its resource, but some datasets do link the page.
    const page = given !== iri && isHttp(given) ? [given] : [];
    const [match, ...others] = unique([...page, ...allSpellings(iri, this.#registry)]).flatMap((term) => {
      const id = this.#snapshot.setIdOf(term);
      return id === undefined ? [] : { seed: iri, term, id };
    });
    if (!match) return undefined;
    const apart = others.filter(({ id }) => id !== match.id).map(({ term }) => term);
    const rest = apart.length > 0 ? `; other sets hold ${apart.join(' and ')}` : '';
    this.#options.onNote?.(`${iri}: the index spells it ${match.term}${rest}`);
    return match;
  }
}

/** The matches of each set, in the order of the seeds. */
export async function groupMatches(finder: SetFinder, seeds: Seed[], signal?: AbortSignal): Promise<SeedMatch[][]> {
  const groups = new Map<string, SeedMatch[]>();
  for await (const batch of inBatches(seeds, signal)) {
    for (const match of await finder.matchAll(batch)) append(groups, match.id ?? match.seed, match);
  }
  return [...groups.values()];
}
