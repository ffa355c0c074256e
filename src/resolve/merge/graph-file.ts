import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Quad, Term } from '@rdfjs/types';
import type { Layout } from '../../rdf/read/layout.js';
import { type Row, rowOf } from '../../rdf/rows.js';
import type { RdfFormat } from '../../rdf/write/formats.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { TextSet } from '../../util/text-table.js';
import type { SpooledFile } from '../files/spooled-file.js';
import type { Claim, Plan } from '../lookup/plan.js';

/**
 * The graph to merge. The run gets the statements that bear on its links, and all wait on a spool. Reading that is
 * faster than parsing again, works for standard input, and gives blank nodes the same labels.
 */
export class GraphFile {
  readonly name: string;
  readonly layout: Layout = { syntax: 'lines', prefixes: new Map() };
  /** Bad lines, which were set aside. */
  skipped = 0;
  readonly #file: SpooledFile;
  readonly #plan: Plan;
  readonly #signal?: AbortSignal;
  readonly #spool: Spool<Row>;
  /** The predicates of the statements that make a claim. */
  readonly #claiming = new Set<string>();
  #hasGraphs = false;

  constructor(file: SpooledFile, temporary: TemporaryFile, plan: Plan, signal?: AbortSignal) {
    this.name = file.name;
    this.#file = file;
    this.#spool = new Spool(temporary);
    this.#plan = plan;
    this.#signal = signal;
  }

  /** The syntax that is nearest to the file's own. */
  get format(): RdfFormat {
    const { syntax } = this.layout;
    if (syntax === 'xml') return 'rdfxml';
    if (syntax === 'json') return 'jsonld';
    if (syntax === 'turtle') return this.#hasGraphs ? 'trig' : 'turtle';
    return this.#hasGraphs ? 'nquads' : 'ntriples';
  }

  /**
   * Parses the file. With `searches`, every IRI becomes a seed. A file that is cut short is an error, since its copy
   * would look whole.
   */
  async read(searches: boolean): Promise<void> {
    const seeds = new TextSet();
    const addSeed = ({ termType, value }: Term): void => {
      if (termType === 'NamedNode' && seeds.add(value)) this.#file.addSeed(value);
    };
    const onQuad = (quad: Quad): void => {
      const row = rowOf(quad);
      this.#spool.add(row);
      this.#hasGraphs ||= row[3] !== '';
      const claim = this.#read(row);
      if (claim) this.#claiming.add(row[1]);
      if (claim || this.#plan.keeps(quad)) this.#file.keep(quad, encodeURIComponent);
      if (searches) for (const term of [quad.subject, quad.object]) addSeed(term);
    };
    const onCut = (problem: Error): never => {
      throw problem;
    };
    this.skipped = await this.#file.readWith({ layout: this.layout, onQuad, onCut });
  }

  async *batches(): AsyncGenerator<Row[]> {
    for (const rows of this.#spool.batches()) {
      await nextTurn();
      this.#signal?.throwIfAborted();
      yield rows;
    }
  }

  /** What a run calls the term with this id. */
  nameOf(id: string): string {
    return id.startsWith('_:') ? this.#file.blankScope + encodeURIComponent(id.slice(2)) : id;
  }

  /** The inverse of `nameOf`. */
  idOf(name: string): string {
    const { blankScope } = this.#file;
    return name.startsWith(blankScope) ? `_:${decodeURIComponent(name.slice(blankScope.length))}` : name;
  }

  /** The identity link that a statement makes, if it makes one. */
  linkOf(row: Row): Claim | undefined {
    const claim = this.#claiming.has(row[1]) ? this.#read(row) : undefined;
    return claim && this.#plan.follows(claim) ? claim : undefined;
  }

  #read([subject, predicate, object]: Row): Claim | undefined {
    const hasTripleTerm = subject.startsWith('[') || object.startsWith('[');
    return hasTripleTerm
      ? undefined
      : this.#plan.read([this.nameOf(subject), predicate, this.nameOf(object)], this.#file.info);
  }
}
