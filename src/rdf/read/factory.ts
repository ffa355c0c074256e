import type { DataFactory } from '@rdfjs/types';
import { DataFactory as terms } from 'n3';

/** A factory whose blank nodes start with `scope`, and have labels that N-Triples can write. */
export function scopedFactory(scope: string): DataFactory {
  let unnamed = 0;
  const plain = (label: string) => label.replace(/[^A-Za-z0-9]/g, (found) => `_${found.charCodeAt(0)}_`);
  return { ...terms, blankNode: (label) => terms.blankNode(scope + (label ? plain(label) : `-${unnamed++}`)) };
}
