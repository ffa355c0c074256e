import { compareText } from '../../rdf/iri.js';
import { quadOf, type Row } from '../../rdf/rows.js';
import { isBlank, isLiteral } from '../../rdf/terms.js';
import { DIFFERENT_FROM, EXACT_MATCH, SAME_AS } from '../../rdf/vocabulary.js';
import type { RdfWriter } from '../../rdf/write.js';
import { ensure } from '../../util/collections.js';
import { RecentCache } from '../../util/recent-cache.js';
import { SortedRows } from '../../util/sorted-rows.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { TextSet } from '../../util/text-table.js';
import type { Claim } from '../lookup/plan.js';
import type { GraphFile } from './graph-file.js';
import type { MergedSets } from './sets.js';

/** Either end of such a link can be its subject. */
const SYMMETRIC = new Set([SAME_AS, EXACT_MATCH]);
const CACHED_NAMES = 100_000;

export type Renaming = [canonical: string, old: string];

/** Moves the statements of a graph onto the canonical names, and writes each once. */
export class Merger {
  readonly counts = { read: 0, written: 0, changed: 0, duplicates: 0 };
  /** The old names that the graph uses, each once. */
  readonly renamings: SortedRows<Renaming>;
  readonly #file: GraphFile;
  readonly #sets: MergedSets;
  readonly #writer: RdfWriter;
  readonly #seen = new TextSet();
  readonly #renamed = new TextSet();
  readonly #canonicals = new RecentCache<string>(CACHED_NAMES);
  /** The old names to which a link has been written. */
  readonly #linked = new TextSet();
  /** The latest subject, which the next statement mostly has too. */
  #subject?: { id: string; renamed: string };

  constructor(file: GraphFile, sets: MergedSets, writer: RdfWriter, temporary: TemporaryFile) {
    this.renamings = new SortedRows(temporary, (a, b) => compareText(a[0], b[0]) || compareText(a[1], b[1]));
    this.#file = file;
    this.#sets = sets;
    this.#writer = writer;
  }

  add(row: Row): void {
    this.counts.read++;
    const link = this.#file.linkOf(row);
    if (link && this.#sets.isRejected(link)) return;
    const before = this.counts.written;
    // A link that a stopped run did not get to is an ordinary statement.
    if (link && this.#canonicalOf(link.subject) === this.#canonicalOf(link.object)) this.#addLink(row, link);
    else {
      if (row[0] !== this.#subject?.id) this.#subject = { id: row[0], renamed: this.#rename(row[0]) };
      const subject = this.#subject.renamed;
      const object = this.#rename(row[2]);
      // Under a policy that ignores it, a difference would otherwise say that a thing is not itself.
      const staysAsStated = row[1] === DIFFERENT_FROM && subject === object;
      this.#write(staysAsStated ? row : [subject, row[1], object, row[3], row[4]], row);
    }
    if (this.counts.written === before) this.counts.duplicates++;
  }

  /** Links the old names that the graph itself has no link to, such as those joined by other sources. */
  *addMissingLinks(): Generator<void> {
    for (const [canonical, name] of this.renamings) {
      if (isBlank(name) || this.#linked.has(name)) continue;
      yield this.#write([canonical, this.#sets.predicateFor(name), name, '']);
    }
  }

  /** Writes an accepted link so that it leads from the canonical name to the old ones. */
  #addLink(row: Row, claim: Claim): void {
    const [subject, predicate, object, graph, language] = row;
    const canonical = this.#rename(subject);
    if (SYMMETRIC.has(predicate) && !claim.wasString) {
      this.#rename(object);
      for (const end of [subject, object]) {
        if (end === canonical || end.startsWith('_:')) continue;
        this.#linked.add(end);
        this.#write([canonical, predicate, end, graph], row);
      }
    } else if (object === canonical) this.#write(row, row);
    else
      this.#write(
        [canonical, predicate, object.startsWith('_:') ? this.#rename(object) : object, graph, language],
        row,
      );
  }

  #canonicalOf(name: string): string {
    return ensure(this.#canonicals, name, () => this.#sets.canonicalOf(name));
  }

  #rename(id: string): string {
    if (isLiteral(id) || id.startsWith('[')) return id;
    const name = this.#file.nameOf(id);
    const canonical = this.#canonicalOf(name);
    if (canonical === name) return id;
    if (this.#renamed.add(name)) this.renamings.add([canonical, name]);
    return this.#file.idOf(canonical);
  }

  #write(row: Row, original?: Row): void {
    const [subject, predicate, object, graph] = row;
    if (!this.#seen.add(`${subject} ${predicate} ${graph} ${object}`)) return;
    this.counts.written++;
    if (original && (original[0] !== subject || original[2] !== object)) this.counts.changed++;
    this.#writer.add(quadOf(row));
  }
}
