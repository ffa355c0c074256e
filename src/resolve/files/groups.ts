import { foldSpelling } from '../../rdf/spelling.js';
import { asIri, isLiteral } from '../../rdf/terms.js';
import type { SourceInfo, Statement } from '../../sources/types.js';
import { NumberList } from '../../util/number-list.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { TextTable } from '../../util/text-table.js';
import { UnionFind } from '../../util/union-find.js';
import { ContentReader } from '../content/content.js';
import type { Plan } from '../lookup/plan.js';

/** A statement with the number of its file, or only an IRI that a search is to start from. */
export type FileRow = [file: number, ...Statement] | [file: number, iri: string];

/**
 * Sorts the statements of files into groups that can be judged apart. A group holds the IRIs that links and spellings
 * join, their records, the parts of those, and the records that they replace. The statements wait on disk, and memory
 * has a few numbers for each IRI.
 */
export class StatementGroups {
  /** The number of rows. */
  size = 0;
  readonly #plan: Plan;
  readonly #reader = new ContentReader();
  readonly #spool: Spool<[name: number, ...FileRow]>;
  readonly #names = new TextTable();
  readonly #joined = new UnionFind(0);
  /** By the root of each group: its number of rows, negated until it has something to judge. */
  readonly #sizes = new NumberList();
  /** The latest subject, which the next statement mostly has too. */
  #subject = { iri: '', name: 0 };

  constructor(file: TemporaryFile, plan: Plan) {
    this.#plan = plan;
    this.#spool = new Spool(file);
  }

  /** Groups are numbered below this, with gaps. */
  get bound(): number {
    return this.#names.size;
  }

  add(file: number, statement: Statement, info: SourceInfo): void {
    const [subject, predicate, object] = statement;
    const name = this.#addRow([file, subject, predicate, object]);
    const claim = this.#plan.read(statement, info);
    if (claim && this.#plan.follows(claim)) this.#want(this.#join(name, this.#nameFor(claim.object)));
    const role = this.#reader.roleOf(predicate);
    const needed = role === 'replaces' || (role === 'part' && !isLiteral(object)) ? asIri(object) : undefined;
    if (needed !== undefined) this.#join(name, this.#nameFor(needed));
  }

  addSeed(file: number, iri: string): void {
    this.#want(this.#joined.rootOf(this.#addRow([file, iri])));
  }

  /** Notes a link that is in no file. */
  link(a: string, b: string): void {
    this.#want(this.#join(this.#nameFor(a), this.#nameFor(b)));
  }

  groupOf(iri: string): number | undefined {
    const name = this.#names.get(this.#keyOf(iri));
    return name === undefined ? undefined : this.#joined.rootOf(name);
  }

  /** The number of rows in a group that has a link or a seed, and otherwise 0. */
  workIn(group: number): number {
    return this.#joined.rootOf(group) === group ? Math.max(0, this.#sizes.at(group)) : 0;
  }

  /** Yields all rows in their order, some at a time, each with its group. */
  *batches(): Generator<[group: number, row: FileRow][]> {
    for (const rows of this.#spool.batches())
      yield rows.map((row) => [this.#joined.rootOf(row[0]), row.slice(1) as FileRow]);
  }

  /** Judging folds `www.` too. */
  #keyOf(iri: string): string {
    return foldSpelling(this.#plan.registry.keyOf(iri));
  }

  #nameFor(iri: string): number {
    const name = this.#names.ensure(this.#keyOf(iri));
    this.#joined.include(name);
    return name;
  }

  #addRow(row: FileRow): number {
    if (row[1] !== this.#subject.iri) this.#subject = { iri: row[1], name: this.#nameFor(row[1]) };
    const { name } = this.#subject;
    const group = this.#joined.rootOf(name);
    const size = this.#sizes.at(group);
    this.#sizes.set(group, size > 0 ? size + 1 : size - 1);
    this.#spool.add([name, ...row]);
    this.size++;
    return name;
  }

  #want(group: number): void {
    this.#sizes.set(group, Math.abs(this.#sizes.at(group)) || 1);
  }

  /** Gives the group that holds both. */
  #join(a: number, b: number): number {
    const [first, second] = [this.#joined.rootOf(a), this.#joined.rootOf(b)];
    if (first === second) return first;
    const [x, y] = [this.#sizes.at(first), this.#sizes.at(second)];
    this.#joined.join(second, first);
    this.#sizes.set(first, (x > 0 || y > 0 ? 1 : -1) * (Math.abs(x) + Math.abs(y)));
    return first;
  }
}
