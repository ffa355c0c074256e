import { randomUUID } from 'node:crypto';
import { endOfRun } from '../../resolve/graph/provenance-writer.js';
import { GraphStore } from '../../resolve/graph/store.js';
import type { Resolution } from '../../resolve/types.js';
import { MEDIA_TYPES, type ProvenanceFormat } from './file.js';

// The provenance of a table is that of its runs, one after another. Both syntaxes allow that.

/** Removes what holds for one run alone: how it and its sources fared, its times and its counts. */
const OF_ONE_RUN = `DELETE { GRAPH ?g { ?s ?p ?o } } WHERE { VALUES (?g ?p) {
  (sl:run sl:complete) (sl:run sl:incompleteBecause) (sl:run void:entities) (sl:run void:triples)
  (sl:run prov:startedAtTime) (sl:run prov:endedAtTime)
  (same:N sl:status) (same:N sl:reason) (same:N sl:links) (same:N ends:statusIsAvailable) } GRAPH ?g { ?s ?p ?o } }`;
/** The start of the names that each run numbers from 0. */
const NUMBERED = /(?<=(?:^|\s)<urn:samelive:(?:cohort|community|border|tie|cut):)/g;

/** The graphs of one run, as text that can follow that of other runs. The store is changed. */
export function provenancePartOf(store: GraphStore, format: ProvenanceFormat): string {
  store.update(OF_ONE_RUN);
  return store
    .flush()
    .dump({ format: MEDIA_TYPES[format] })
    .replace(NUMBERED, `${randomUUID().slice(-12)}:`);
}

/** The text that follows the last part, and says how the whole fared. */
export function provenanceEndOf(
  outcome: Pick<Resolution, 'complete' | 'incompleteBecause' | 'sources'>,
  format: ProvenanceFormat,
): string {
  const store = new GraphStore();
  try {
    endOfRun(store, outcome);
    return store.flush().dump({ format: MEDIA_TYPES[format] });
  } finally {
    store.free();
  }
}
