import type { DataFactory } from '@rdfjs/types';
import { DataFactory as n3 } from 'n3';

const terms: DataFactory = n3;

/** A factory whose blank nodes start with `scope`, and have labels that N-Triples can write. */
export function scopedFactory(scope: string): DataFactory {
  let unnamed = 0;
  const plain = (label: string) => label.replace(/[^A-Za-z0-9]/g, (found) => `_${found.charCodeAt(0)}_`);
  return {
    ...terms,
    blankNode: (label) => terms.blankNode(scope + (label ? plain(label) : `-${unnamed++}`)),
    // The JSON-LD parser passes null for "no language", on which N3.js throws.
    literal: (value, kind) => terms.literal(value, kind || undefined),
  };
}
