import type { Quad, Term } from '@rdfjs/types';
import type { ReadOptions } from '../../rdf/read.js';
import { fromRdf } from '../../rdf/terms.js';
import { infoFor, readInto, readUpToCut } from '../../sources/file.js';
import { blankScopeOf } from '../../sources/question.js';
import type { StatementBudget } from '../../sources/statement-budget.js';
import type { SourceInfo } from '../../sources/types.js';
import { nameOfPath } from '../../util/bytes.js';
import type { Warn } from '../../util/errors.js';
import { TextTable } from '../../util/text-table.js';
import type { Plan } from '../lookup/plan.js';
import type { StatementGroups } from './groups.js';

/** What all files of a run are read with. */
export interface Reading {
  plan: Plan;
  groups: StatementGroups;
  /** Set where all statements will be in memory at once. */
  budget?: StatementBudget;
  warn: Warn;
  signal?: AbortSignal;
}

export interface FileState {
  info: SourceInfo;
  /** Why statements are missing, if some are. */
  problem?: string;
}

/** One of the user's files, whose links and content go to the groups of a run. */
export class SpooledFile implements FileState {
  readonly name: string;
  readonly info: SourceInfo;
  /** What the names of its blank nodes start with. */
  readonly blankScope: string;
  problem?: string;
  readonly #path: string;
  readonly #number: number;
  readonly #reading: Reading;
  readonly #blanks = new TextTable();

  constructor(path: string, number: number, reading: Reading) {
    this.name = nameOfPath(path);
    this.info = infoFor(path);
    this.blankScope = blankScopeOf(this.info.url);
    this.#path = path;
    this.#number = number;
    this.#reading = reading;
  }

  /** Reads as much of the file as there is. */
  async read(): Promise<void> {
    const { plan, warn, signal } = this.#reading;
    const onQuad = (quad: Quad): void => {
      if (plan.keeps(quad)) this.keep(quad);
    };
    this.problem = await readUpToCut(this.info, this.#path, { registry: plan.registry, warn, signal, onQuad });
  }

  /** Reads the file for a caller who says what to keep. Returns the number of lines that were set aside. */
  readWith(options: Pick<ReadOptions, 'onQuad' | 'onCut' | 'layout'>): Promise<number> {
    const { plan, warn, signal } = this.#reading;
    return readInto(this.info, this.#path, { ...options, registry: plan.registry, warn, signal });
  }

  /** `nameOfBlank` gives the end of a blank node's name. By default they are numbered. */
  keep(quad: Quad, nameOfBlank = (label: string): string | number => this.#blanks.ensure(label)): void {
    const nameOf = (term: Term): string | undefined => {
      if (term.termType === 'BlankNode') return this.blankScope + nameOfBlank(term.value);
      return term.termType === 'NamedNode' || term.termType === 'Literal' ? fromRdf(term) : undefined;
    };
    const [subject, object] = [nameOf(quad.subject), nameOf(quad.object)];
    if (subject === undefined || object === undefined || subject.startsWith('"')) return;
    this.#reading.budget?.spend(quad, this.name);
    this.#reading.groups.add(this.#number, [subject, quad.predicate.value, object], this.info);
  }

  /** Has a search start from an IRI, even if it is in no link. */
  addSeed(iri: string): void {
    this.#reading.groups.addSeed(this.#number, iri);
  }
}
