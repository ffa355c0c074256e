import type { Term } from '../types.js';
import type { TermKind } from './types.js';

const HTTP_SCHEME = /^https?:/i;
const SCHEME_AND_HOST = /^(https?:\/\/)(?:[^/?#]*@)?(\[[^\]/?#]*\]|[^/?#:]*)/i;

export function kindOf(term: Term): TermKind {
  if (term.startsWith('"')) return 'literal';
  if (term.startsWith('_:')) return 'blankNode';
  return HTTP_SCHEME.test(term) ? 'httpIri' : 'otherIri';
}

/** The prefix of an HTTP(S) IRI that ends with the host name, which sameAs.cc takes as a proxy for a dataset. */
export function namespaceOf(term: Term): string | undefined {
  const match = SCHEME_AND_HOST.exec(term);
  return match?.[2] ? (match[1] + match[2]).toLowerCase() : undefined;
}
