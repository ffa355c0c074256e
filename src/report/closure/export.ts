import type { IndexSnapshot, TermEntry } from '../../closure/types.js';
import type { ChooseCanonical } from '../../closure/use/canonical.js';
import type { ExportFormat, ExportKind } from '../../closure/use/formats.js';
import type { CuratedSet, Triple } from '../../closure/use/judging.js';
import { explicitLinks, scoredLinks } from '../../closure/use/links.js';
import { entriesAt } from '../../closure/use/members.js';
import { addedPredicates, weakestAt } from '../../closure/use/predicates.js';
import { showTerm, writeLink } from '../../closure/use/terms.js';
import { SAME_AS } from '../../rdf/vocabulary.js';
import type { Warn } from '../../util/errors.js';
import { jsonLine, jsonList, tsvLine } from './lines.js';
import { sssomLines } from './sssom.js';

type ExportValue = string | string[] | number | null;
type ExportRow = Record<string, ExportValue>;

/** The fields of each kind's rows. A table of sets has a row for each member. */
const COLUMNS: Record<ExportKind, string[]> = {
  sets: ['id', 'canonical', 'member'],
  kernel: ['subject', 'object'],
  mapping: ['member', 'canonical'],
  links: ['id', 'subject', 'object', 'weight', 'errorDegree', 'subjectCommunity', 'objectCommunity', 'sources'],
};

function showCell(cell: ExportValue): string {
  if (Array.isArray(cell)) return cell.join(' ');
  return typeof cell === 'string' ? showTerm(cell) : String(cell ?? '');
}

/** One kind of content of a snapshot, read a set at a time. */
export class ExportContent {
  readonly columns: string[];
  readonly #snapshot: IndexSnapshot;
  readonly #what: ExportKind;
  readonly #choose: ChooseCanonical;
  readonly #sets: () => Iterable<CuratedSet>;
  readonly #hasPredicates: boolean;

  /** `sets` gives the sets to write in place of the raw ones. */
  constructor(snapshot: IndexSnapshot, what: ExportKind, choose: ChooseCanonical, sets?: () => Iterable<CuratedSet>) {
    this.#snapshot = snapshot;
    this.#what = what;
    this.#choose = choose;
    this.#sets = sets ?? (() => this.#rawSets());
    this.#hasPredicates = addedPredicates(snapshot).length > 0;
    this.columns = what === 'links' && this.#hasPredicates ? [...COLUMNS.links, 'predicates'] : COLUMNS[what];
  }

  *rows(isFlat: boolean): Generator<ExportRow> {
    if (this.#what === 'links') {
      for (const entries of this.#entries(1))
        for (const link of scoredLinks(this.#snapshot, entries, this.#hasPredicates)) yield { ...link };
      return;
    }
    for (const { id, members } of this.#sets()) {
      const canonical = this.#choose(members);
      if (this.#what === 'mapping') for (const member of members) yield { member, canonical };
      else if (this.#what === 'kernel') {
        for (const object of members) if (object !== canonical) yield { subject: canonical, object };
      } else if (isFlat) for (const member of members) yield { id, canonical, member };
      else yield { id, canonical, members };
    }
  }

  /** The content as statements. A set is written as its kernel, with the weakest predicate of its links. */
  *statements(): Generator<Triple> {
    if (this.#what === 'links') {
      for (const entries of this.#entries(1)) {
        for (const { subject, predicates = [], object } of explicitLinks(this.#snapshot, entries))
          for (const predicate of predicates) yield [subject, predicate, object];
      }
      return;
    }
    for (const { members, predicate } of this.#sets()) {
      const canonical = this.#choose(members);
      for (const term of members) {
        if (term !== canonical)
          yield this.#what === 'mapping' ? [term, predicate, canonical] : [canonical, predicate, term];
      }
    }
  }

  /** A term that is only the same as itself has a link, but makes no set worth listing. */
  *#rawSets(): Generator<CuratedSet> {
    for (const entries of this.#entries(2)) {
      const predicate = this.#hasPredicates ? weakestAt(this.#snapshot, entries) : SAME_AS;
      yield { id: entries[0].setId, members: entries.map(({ term }) => term), predicate };
    }
  }

  *#entries(smallest: number): Generator<TermEntry[]> {
    for (const { address, setSize } of this.#snapshot.scanTerms()) {
      if (setSize >= smallest) yield entriesAt(this.#snapshot, address);
    }
  }
}

/** Yields the lines of `index export` in one format. */
export function* exportLines(
  content: ExportContent,
  what: ExportKind,
  format: ExportFormat,
  warn?: Warn,
): Generator<string> {
  if (format === 'sssom') {
    const justification = what === 'links' ? 'semapv:UnspecifiedMatching' : 'semapv:MappingChaining';
    yield* sssomLines(() => content.statements(), justification, warn);
  } else if (format === 'ntriples')
    for (const [subject, predicate, object] of content.statements()) yield writeLink(subject, object, predicate);
  else if (format === 'json') yield* jsonList(what, content.rows(false));
  else if (format === 'ndjson') for (const row of content.rows(false)) yield jsonLine(row);
  else {
    yield tsvLine(content.columns.map((name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)));
    for (const row of content.rows(true)) yield tsvLine(content.columns.map((name) => showCell(row[name])));
  }
}
