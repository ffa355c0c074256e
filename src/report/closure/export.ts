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
import { type Frame, framed, jsonFrame, jsonItems, jsonLine, tsvLine } from './lines.js';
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

export interface ExportForm {
  what: ExportKind;
  format: ExportFormat;
}

/** Writes one kind of content of a snapshot in one format, a set at a time. */
export class ExportWriter {
  /** That of the items. SSSOM has none, since its head follows from its rows. */
  readonly frame: Frame;
  readonly #snapshot: IndexSnapshot;
  readonly #form: ExportForm;
  readonly #choose: ChooseCanonical;
  readonly #columns: string[];
  readonly #hasPredicates: boolean;

  constructor(snapshot: IndexSnapshot, { what, format }: ExportForm, choose: ChooseCanonical) {
    this.#snapshot = snapshot;
    this.#form = { what, format };
    this.#choose = choose;
    this.#hasPredicates = addedPredicates(snapshot).length > 0;
    this.#columns = what === 'links' && this.#hasPredicates ? [...COLUMNS.links, 'predicates'] : COLUMNS[what];
    const header = this.#columns.map((name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
    this.frame =
      format === 'json' ? jsonFrame(what) : { head: format === 'tsv' ? tsvLine(header) : '', separator: '', tail: '' };
  }

  /** The whole document of the raw closure. */
  lines(warn?: Warn): Iterable<string> {
    if (this.#form.format === 'sssom') return this.sssom(() => this.statements(this.#rawSets()), warn);
    return framed(this.frame, this.items(this.#rawSets()));
  }

  sssom(statements: () => Iterable<Triple>, warn?: Warn): Iterable<string> {
    const justification = this.#form.what === 'links' ? 'semapv:UnspecifiedMatching' : 'semapv:MappingChaining';
    return sssomLines(statements, justification, warn);
  }

  *items(sets: Iterable<CuratedSet>): Generator<string> {
    const { format } = this.#form;
    if (format === 'ntriples')
      for (const [subject, predicate, object] of this.statements(sets)) yield writeLink(subject, object, predicate);
    else if (format === 'json') yield* jsonItems(this.#rows(sets, false));
    else if (format === 'ndjson') for (const row of this.#rows(sets, false)) yield jsonLine(row);
    else for (const row of this.#rows(sets, true)) yield tsvLine(this.#columns.map((name) => showCell(row[name])));
  }

  /** A set is written as its kernel, with the weakest predicate of its links. */
  *statements(sets: Iterable<CuratedSet>): Generator<Triple> {
    const { what } = this.#form;
    if (what === 'links') {
      for (const entries of this.#entries(1)) {
        for (const { subject, predicates = [], object } of explicitLinks(this.#snapshot, entries))
          for (const predicate of predicates) yield [subject, predicate, object];
      }
      return;
    }
    for (const { members, predicate } of sets) {
      const canonical = this.#choose(members);
      for (const term of members)
        if (term !== canonical) yield what === 'mapping' ? [term, predicate, canonical] : [canonical, predicate, term];
    }
  }

  *#rows(sets: Iterable<CuratedSet>, isFlat: boolean): Generator<ExportRow> {
    const { what } = this.#form;
    if (what === 'links') {
      for (const entries of this.#entries(1))
        for (const link of scoredLinks(this.#snapshot, entries, this.#hasPredicates)) yield { ...link };
      return;
    }
    for (const { id, members } of sets) {
      const canonical = this.#choose(members);
      if (what === 'mapping') for (const member of members) yield { member, canonical };
      else if (what === 'kernel') {
        for (const object of members) if (object !== canonical) yield { subject: canonical, object };
      } else if (isFlat) for (const member of members) yield { id, canonical, member };
      else yield { id, canonical, members };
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
    for (const { address, setSize } of this.#snapshot.headsIn())
      if (setSize >= smallest) yield entriesAt(this.#snapshot, address);
  }
}
