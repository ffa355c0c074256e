import { authorityOf, numberStartIn } from '../../../rdf/iri.js';

/** Endings by which publishers tell a thing from the document about it. */
const THING_ENDING = /(?:#(?:id|this|me|it|i|about|thing|self|_|person|concept)?|\/id|\/)$/i;
/** The start of a local name that says whose it is, as in `DOID_1234`, `MESH:D006394` or `NLR|77259`. */
const ID_PREFIX = /^(?:[A-Z][A-Za-z\d]*[A-Z][A-Za-z\d]*_|[A-Za-z]+:)(?=[A-Z]{0,2}\d[\w.-]*$)|^[A-Z\d]+\|/;
/** A folder that is a number or a hash, and so the identifier, unless the IRI ends in one. */
const ID_FOLDER = /\/(?:[a-z]{0,2}\d[\d-]*x?|(?=[a-f-]*\d)[\da-f-]{6,})(?=[/#])/i;

/**
 * The authority of an IRI that the registry does not know: its namespace, since one host may serve many. That is the
 * IRI up to its identifier.
 */
export function namespaceAuthorityOf(iri: string): string {
  const numberStart = iri.startsWith('http://') ? numberStartIn(iri) : -1;
  if (numberStart >= 0) return iri.slice(0, numberStart);
  const pathStart = iri.indexOf('/', iri.indexOf('://') + 3);
  if (!iri.includes('://') || pathStart < 0) return authorityOf(iri);
  const path = iri.slice(pathStart).replace(THING_ENDING, '');
  const end = Math.max(path.lastIndexOf('/'), path.lastIndexOf('#'), path.lastIndexOf('=')) + 1;
  const folders = path.slice(0, end);
  const idStart = /\d/.test(path.slice(end)) ? -1 : folders.search(ID_FOLDER);
  const namespace =
    idStart < 0 ? folders + (ID_PREFIX.exec(path.slice(end))?.[0] ?? '') : folders.slice(0, idStart + 1);
  return iri.slice(0, pathStart) + (namespace || '/');
}
