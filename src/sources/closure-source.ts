import { resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openSnapshot } from '../closure/snapshot.js';
import type { Address, HalfLink, IndexSnapshot, Term } from '../closure/types.js';
import { addedPredicates, predicateOf } from '../closure/use/predicates.js';
import { MAX_SCANNED, usualStrings } from '../closure/use/relatives.js';
import { isBlankNode } from '../closure/use/terms.js';
import { iriOfPath, repairIri } from '../rdf/iri.js';
import { asIri, isLiteral } from '../rdf/terms.js';
import { DIFFERENT_FROM, SAME_AS } from '../rdf/vocabulary.js';
import { append, groupBy, unique } from '../util/collections.js';
import { count } from '../util/format.js';
import { originOf, STATED_IN } from './origins.js';
import { blankScopeOf, wantsPredicate } from './question.js';
import { TermFilter } from './term-filter.js';
import type { LinkReader, Question, Receive, Source, SourceInfo, Statement } from './types.js';

/** Reads are synchronous, and in a service all runs share them. Each look-up lets the others go on after this long. */
const TURN_MS = 1;

/** The explicit links of one snapshot of a closure index, as a source. */
export class IndexSource implements Source {
  readonly info: SourceInfo;
  readonly #snapshot: IndexSnapshot;
  readonly #blankScope: string;
  readonly #predicates: string[];
  /** By subject. */
  readonly #vetoes = new Map<string, Statement[]>();
  readonly #filter: TermFilter;
  #strings?: Map<string, Term[]>;

  constructor(url: string, snapshot: IndexSnapshot) {
    const skipped = snapshot.summary.sources.reduce((sum, source) => sum + source.skipped, 0);
    this.info = { url, kind: 'index', ...(skipped > 0 && { note: `${count(skipped, 'unreadable line')} set aside` }) };
    const added = addedPredicates(snapshot);
    if (added.length > 0) this.info.identityPredicates = added;
    this.#predicates = [SAME_AS, ...added];
    for (const [subject, predicate, object] of snapshot.vetoes)
      append(this.#vetoes, subject, [subject, predicate, object]);
    this.#snapshot = snapshot;
    this.#filter = new TermFilter(snapshot.termsIn());
    this.#blankScope = blankScopeOf(url);
  }

  async ask(question: Question, terms: string[], receive: Receive, signal: AbortSignal): Promise<void> {
    const wantsVetoes =
      question.position === 'subject' &&
      !question.predicatesOnly &&
      !question.lists &&
      wantsPredicate(question, DIFFERENT_FROM);
    const found = wantsVetoes ? terms.flatMap((term) => this.#vetoes.get(term) ?? []) : [];
    if (this.#predicates.some((predicate) => wantsPredicate(question, predicate)) && !question.lists) {
      signal.throwIfAborted();
      let turnStart = performance.now();
      for (const statements of this.#findAll(question, terms)) {
        found.push(...statements);
        if (performance.now() - turnStart < TURN_MS) continue;
        await nextTurn();
        signal.throwIfAborted();
        turnStart = performance.now();
      }
    }
    receive({ question, terms, statements: found, status: 'complete' });
  }

  linkReader(): LinkReader {
    const [snapshot, filter] = [this.#snapshot, this.#filter];
    const names = new Map<Address, string>();
    const addresses = new Map<string, Address>();
    const meet = (address: Address, name: string): string => {
      names.set(address, name);
      addresses.set(name, address);
      return name;
    };
    const read: LinkReader = (term, receive) => {
      const address = addresses.get(term) ?? snapshot.find(this.#stored(term))?.address;
      if (address === undefined) return filter.noteMiss();
      meet(address, term);
      for (const { other, source, isIncoming } of snapshot.linksAt(address)) {
        const name = names.get(other) ?? meet(other, this.#named(snapshot.entryAt(other).term));
        if (isLiteral(isIncoming ? name : term)) continue;
        const predicate = predicateOf(snapshot, source);
        const wanted = isIncoming
          ? receive([name, predicate, term], 'object')
          : receive([term, predicate, name], 'subject');
        if (wanted === false) return;
      }
    };
    const isScanned = snapshot.counts.terms <= MAX_SCANNED;
    return (iri, receive) => {
      for (const veto of this.#vetoes.get(iri) ?? []) receive(veto, 'subject');
      if (addresses.has(iri) || filter.mayHoldIri(this.#stored(iri))) read(iri, receive);
      if (isScanned || filter.mayHoldString(iri)) for (const term of this.#stringsHolding(iri)) read(term, receive);
    };
  }

  close(): Promise<void> {
    return this.#snapshot.close();
  }

  /** Yields at least once for each term and each link, so that neither many terms nor a hub holds up the thread. */
  *#findAll(question: Question, terms: string[]): Generator<Statement[]> {
    const strings = question.strings && question.position === 'object';
    for (const term of terms) {
      for (const asked of strings ? [term, ...this.#stringsHolding(term)] : [term]) yield* this.#find(question, asked);
      yield [];
    }
  }

  *#find(question: Question, term: string): Generator<Statement[]> {
    const snapshot = this.#snapshot;
    const entry = snapshot.find(this.#stored(term));
    if (!entry) return;
    const links = snapshot
      .linksAt(entry.address)
      .filter(({ other, isIncoming }) => other === entry.address || isIncoming === (question.position === 'object'));
    for (const [predicate, stated] of groupBy(links, ({ source }) => predicateOf(snapshot, source)))
      if (wantsPredicate(question, predicate)) yield* this.#statementsOf(question, term, predicate, stated);
  }

  *#statementsOf(
    { position, predicatesOnly, namespaces }: Question,
    term: string,
    predicate: string,
    links: HalfLink[],
  ): Generator<Statement[]> {
    const snapshot = this.#snapshot;
    const to = (other: string): Statement =>
      position === 'subject' ? [term, predicate, other] : [other, predicate, term];
    if (predicatesOnly) return yield [to('')];
    for (let start = 0, end = 0; start < links.length; start = end) {
      const { other } = links[start];
      while (links[end]?.other === other) end++;
      const statement = to(this.#named(snapshot.entryAt(other).term));
      if (isLiteral(statement[0])) continue;
      const files = namespaces?.includes(STATED_IN) ? unique(links.slice(start, end).map(({ source }) => source)) : [];
      const urls = files.map((source) => repairIri(snapshot.summary.sources[source].url) ?? 'file:///');
      yield [statement, ...urls.map((url) => originOf(statement, url))];
    }
  }

  #stringsHolding(iri: string): Term[] {
    if (this.#snapshot.counts.terms > MAX_SCANNED) return usualStrings(iri);
    if (!this.#strings) {
      this.#strings = new Map();
      for (const term of this.#snapshot.termsIn()) {
        const held = isLiteral(term) ? asIri(term) : undefined;
        if (held) append(this.#strings, held, term);
      }
    }
    return this.#strings.get(iri) ?? [];
  }

  #named(term: Term): string {
    return isBlankNode(term) ? this.#blankScope + encodeURIComponent(term.slice(2)) : term;
  }

  #stored(term: string): Term {
    return term.startsWith(this.#blankScope) ? `_:${decodeURIComponent(term.slice(this.#blankScope.length))}` : term;
  }
}

/** Takes a snapshot of each index. If one cannot be opened, none stays open. */
export async function openIndexes(directories: string[], urls?: Map<string, string>): Promise<Source[]> {
  const sources = new Map<string, IndexSource>();
  try {
    for (const directory of directories) {
      const url = urls?.get(directory) ?? iriOfPath(resolve(directory));
      if (!sources.has(url)) sources.set(url, new IndexSource(url, await openSnapshot(directory)));
    }
  } catch (error) {
    for (const source of sources.values()) await source.close();
    throw error;
  }
  return [...sources.values()];
}
