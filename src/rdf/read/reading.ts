import type { DataFactory, Quad, Term } from '@rdfjs/types';
import { describePlace, InputError, type Warn } from '../../errors.js';
import { excerpt } from '../../input/excerpt.js';
import { repairIri } from '../iri.js';

export interface ReadSummary {
  /** Statements handed to `onQuad`, repaired ones included. */
  statements: number;
  repaired: number;
  /** Lines or statements that were set aside. */
  skipped: number;
}

interface ReadingOptions {
  name: string;
  baseIri: string;
  onQuad(quad: Quad): void;
  warn?: Warn;
  signal?: AbortSignal;
}

/** Faults beyond this many in one file are only counted. */
export const MAX_WARNINGS = 10;

let readings = 0;

/** One pass over one document: checks the IRIs that a parser found, hands them on, and keeps the score. */
export class Reading {
  readonly name: string;
  readonly baseIri: string;
  readonly signal: AbortSignal | undefined;
  /** Starts the label of each blank node of this document, and of no other. */
  readonly scope = `d${readings++}_`;
  readonly summary: ReadSummary = { statements: 0, repaired: 0, skipped: 0 };
  readonly #options: ReadingOptions;
  /** Warnings wait for the first good statement: a file that is not RDF gets one error instead. */
  #held: string[] = [];
  #firstFault: { line: number | undefined; problem: string } | undefined;
  #lastPredicate: string | undefined;
  #badIri = '';

  constructor(options: ReadingOptions) {
    this.#options = options;
    this.name = options.name;
    this.baseIri = options.baseIri;
    this.signal = options.signal;
  }

  /** Hands on `quad` with its IRIs repaired, or sets it aside. `wasRepaired` says that its text needed mending. */
  accept(quad: Quad, factory: DataFactory, line?: number, wasRepaired = false): void {
    const checked = this.#checkQuad(quad, factory);
    if (checked === undefined) {
      this.skip(`not an absolute IRI: <${excerpt(this.#badIri)}>`, line);
      return;
    }
    this.summary.statements++;
    if (checked !== quad || wasRepaired) {
      this.summary.repaired++;
      const iri = checked === quad ? '' : ` <${excerpt(this.#badIri)}>`;
      this.#report(`repaired: percent-encoded the invalid IRI${iri}`, line);
    }
    if (this.#held.length > 0) this.#release();
    this.#options.onQuad(checked);
  }

  skip(problem: string, line?: number): void {
    this.summary.skipped++;
    this.#firstFault ??= { line, problem };
    this.#report(`set aside: ${problem}`, line);
  }

  /** Ends the pass. A document with nothing in it is fine; one with nothing but faults is not. */
  finish(): ReadSummary {
    const { statements, repaired, skipped } = this.summary;
    if (statements === 0 && skipped > 0) throw this.nothingRead();
    if (repaired + skipped > MAX_WARNINGS) {
      const total = `${repaired} repaired and ${skipped} set aside in all`;
      this.#options.warn?.(`${this.name}: ${total}; only the first ${MAX_WARNINGS} are named`);
    }
    return this.summary;
  }

  nothingRead(): InputError {
    const { line, problem } = this.#firstFault ?? {};
    return new InputError(
      `no RDF statement could be read (${problem}); expected N-Triples, N-Quads, Turtle, TriG, N3, RDF/XML or JSON-LD`,
      { file: this.name, line },
    );
  }

  #report(message: string, line: number | undefined): void {
    if (this.summary.repaired + this.summary.skipped > MAX_WARNINGS) return;
    this.#held.push(`${describePlace({ file: this.name, line })}: ${message}`);
    if (this.summary.statements > 0) this.#release();
  }

  #release(): void {
    for (const message of this.#held.splice(0)) this.#options.warn?.(message);
  }

  /** The same object when all is well, so that a clean statement costs no allocation. */
  #checkQuad(quad: Quad, factory: DataFactory): Quad | undefined {
    const subject = this.#check(quad.subject, factory);
    const predicate =
      quad.predicate.value === this.#lastPredicate ? quad.predicate : this.#check(quad.predicate, factory);
    const object = this.#check(quad.object, factory);
    const graph = this.#check(quad.graph, factory);
    if (!subject || !predicate || !object || !graph) return undefined;
    this.#lastPredicate = predicate.value;
    const isSame =
      subject === quad.subject && predicate === quad.predicate && object === quad.object && graph === quad.graph;
    return isSame ? quad : factory.quad(subject, predicate, object, graph);
  }

  #check<T extends Term>(term: T, factory: DataFactory): T | undefined;
  #check(term: Term, factory: DataFactory): Term | undefined {
    if (term.termType === 'Quad') return this.#checkQuad(term as Quad, factory);
    if (term.termType !== 'NamedNode' && term.termType !== 'Literal') return term;
    const written = term.termType === 'Literal' ? term.datatype.value : term.value;
    const iri = repairIri(written);
    if (iri === written) return term;
    this.#badIri = written;
    if (iri === undefined) return undefined;
    return term.termType === 'Literal' ? factory.literal(term.value, factory.namedNode(iri)) : factory.namedNode(iri);
  }
}
