import type { Registry } from '../../rdf/authorities/registry.js';
import type { Decision, Decisions } from '../../resolve/curate/decisions.js';
import type { ShownRecord, StreamedAudit } from '../../resolve/result/audit.js';
import { ensure } from '../../util/collections.js';
import { shortIri, shortReason } from '../text/names.js';
import { commandWithDecisions } from './command.js';
import type { AuditView, Named, QueuedLink, ReviewRecord, ReviewStart } from './types.js';

export function namedOf(iri: string, registry: Registry): Named {
  const [key, curie] = [registry.keyOf(iri), shortIri(iri, registry)];
  return { iri, ...(key !== iri && { key }), ...(curie !== iri && { curie }) };
}

/** A run's command, and the decisions that it was given. The new file replaces the old, so it must hold those too. */
export function reviewStartOf(words: string[], decisions: Decisions | undefined, registry: Registry): ReviewStart {
  const read = (rows: Decision[] = [], isSame: boolean): ReviewStart['decisions'] =>
    rows.map(({ subject, object }) => ({ a: namedOf(subject, registry), b: namedOf(object, registry), isSame }));
  return {
    command: commandWithDecisions(words),
    decisions: [...read(decisions?.pins, true), ...read(decisions?.bans, false)],
  };
}

/** The links of an audit for review, each pair of IRIs once. No decision can name a blank node, so those are left out. */
export function auditViewOf(audit: StreamedAudit, shown: Map<string, ShownRecord>, registry: Registry): AuditView {
  const records: ReviewRecord[] = [];
  const places = new Map<string, number>();
  const placeOf = ({ iri, label, facts }: ShownRecord): number =>
    ensure(places, iri, () => records.push({ ...namedOf(iri, registry), label, facts }) - 1);
  const links = new Map<string, QueuedLink>();
  let withBlankNodes = 0;
  for (const { subject, object, probability, verdict, reason } of audit.links) {
    const [from, to] = [shown.get(subject), shown.get(object)];
    if (from === undefined || to === undefined) withBlankNodes++;
    else
      ensure(links, [subject, object].sort().join(' '), () => ({
        a: placeOf(from),
        b: placeOf(to),
        probability,
        isRejected: verdict === 'reject',
        reason: shortReason(reason, registry),
      }));
  }
  const { policy, incompleteBecause, sources } = audit;
  return { policy, incompleteBecause, sources, withBlankNodes, queue: { records, links: [...links.values()] } };
}
