import { MAX_IRI_LENGTH, repairIri } from '../iri.js';

/** A literal, matched so that brackets inside it are passed over, or an IRI. */
const TERM = /"(?:[^"\\]|\\.)*"|<([^<>]*)>/g;
const ESCAPE = /\\u([0-9A-Fa-f]{4})|\\U(000[0-9A-Fa-f]{5}|0010[0-9A-Fa-f]{4})/g;
const MAX_MENDED_LENGTH = 16 * MAX_IRI_LENGTH;

function decodeEscapes(iri: string): string {
  return iri.replace(ESCAPE, (_, short?: string, long?: string) =>
    String.fromCodePoint(Number.parseInt(short ?? long ?? '', 16)),
  );
}

/** An N-Triples or N-Quads line with its IRIs repaired, or `undefined` if they are not what is wrong with it. */
export function mendLine(line: string): string | undefined {
  if (line.length > MAX_MENDED_LENGTH) return undefined;
  const mended = line.replace(TERM, (term, written?: string) => {
    // Spaces just inside the brackets are padding, not part of the name.
    const iri = written === undefined ? undefined : repairIri(decodeEscapes(written).trim());
    return iri === undefined ? term : `<${iri}>`;
  });
  return mended === line ? undefined : mended;
}
