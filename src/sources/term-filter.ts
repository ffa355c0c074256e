import type { Term } from '../closure/types.js';
import { isLiteral, textOf } from '../rdf/terms.js';

/** Reading this many terms in a row costs about as much as one look-up. */
const TERMS_PER_LOOKUP = 8;
const MAX_STARTS = 200_000;

/** The scheme and host of a web address, and the scheme of any other IRI. */
function startOf(text: string): string {
  const colon = text.indexOf(':');
  const slash = text.startsWith('//', colon + 1) ? text.indexOf('/', colon + 3) : -1;
  return text.slice(0, (slash < 0 ? colon : slash) + 1);
}

/**
 * Learns how the terms of an index start, which spares the look-ups of spellings and strings that it cannot hold. It
 * reads a few terms after each look-up that found nothing, so a short run never pays for a pass over a large index.
 */
export class TermFilter {
  readonly #unread: Iterator<Term>;
  readonly #iris = new Set<string>();
  readonly #strings = new Set<string>();
  #hasReadAll = false;

  constructor(terms: Iterable<Term>) {
    this.#unread = terms[Symbol.iterator]();
  }

  mayHoldIri(iri: string): boolean {
    return !this.#hasReadAll || this.#iris.has(startOf(iri));
  }

  mayHoldString(text: string): boolean {
    return !this.#hasReadAll || (this.#strings.size > 0 && this.#strings.has(startOf(text)));
  }

  noteMiss(): void {
    if (this.#iris.size + this.#strings.size > MAX_STARTS) return;
    for (let read = 0; read < TERMS_PER_LOOKUP && !this.#hasReadAll; read++) {
      const next = this.#unread.next();
      if (next.done) this.#hasReadAll = true;
      else if (isLiteral(next.value)) this.#strings.add(startOf(textOf(next.value)));
      else this.#iris.add(startOf(next.value));
    }
  }
}
