import { builtInRegistry, type Registry } from '../rdf/authorities/registry.js';
import { CurieMap, sssomPieces } from '../rdf/sssom/write.js';
import { SAME_AS, skos } from '../rdf/vocabulary.js';
import { type Audit, type AuditedLink, AuditTally, type StreamedAudit } from '../resolve/result/audit.js';
import { count, formatTsv, printable } from '../util/format.js';
import { jsonPieces } from './json.js';
import type { FormatOptions } from './options.js';
import { wrap } from './text/layout.js';
import { labelled, shortIri, shortReason } from './text/names.js';

export const AUDIT_FORMATS = ['table', 'json', 'tsv', 'sssom'] as const;
export type AuditFormat = (typeof AUDIT_FORMATS)[number];

const MAX_LISTED = 50;

/** The closing count, for people. */
export function summarizeAudit({ tally, policy, incompleteBecause }: StreamedAudit): string {
  const state = incompleteBecause.length > 0 ? ` Incomplete: ${incompleteBecause.join('; ')}.` : '';
  const number = (value: number): string => count(value, '', '').trimEnd();
  return `${count(tally.links, 'link')}: policy ${policy} rejects ${number(tally.rejected)}; about ${number(tally.expectedWrong)} should be wrong.${state}`;
}

function* listPieces(audit: StreamedAudit, { all, registry }: Required<FormatOptions>): Generator<string> {
  const formatEntry = (link: AuditedLink): string => {
    const lead = `${link.probability.toFixed(3)}  ${link.verdict.padEnd(6)}  `;
    const indent = ' '.repeat(lead.length);
    const name = (iri: string, label: string | undefined, start: string): string =>
      all
        ? `${start}${printable(labelled(iri, label))}\n`
        : wrap(labelled(shortIri(iri, registry), label), start, lead.length + 2);
    const reason = wrap(all ? link.reason : shortReason(link.reason, registry), indent);
    return name(link.subject, link.subjectLabel, lead) + name(link.object, link.objectLabel, indent) + reason;
  };
  let listed = 0;
  for (const link of audit.links) {
    if (!all && listed === MAX_LISTED) break;
    yield `${formatEntry(link)}\n`;
    listed++;
  }
  const rest = audit.tally.links - listed;
  if (rest > 0) yield `… and ${count(rest, 'more link')}; --all lists them\n\n`;
  yield wrap(summarizeAudit(audit));
}

function* rowPieces({ links, complete }: StreamedAudit): Generator<string> {
  const header = 'subject subject_label predicate object object_label probability verdict rule reason complete';
  yield formatTsv([header.split(' ')]);
  for (const link of links) {
    const { subject, subjectLabel = '', predicate, object, objectLabel = '', probability, verdict, rule = '' } = link;
    const ends = [subject, subjectLabel, predicate, object, objectLabel];
    yield formatTsv([[...ends, String(probability), verdict, rule, link.reason, String(complete)]]);
  }
}

/** Writes a file that `--decisions` reads: a rejected link has the modifier `Not`. */
function decisionPieces({ links, incompleteBecause }: StreamedAudit, registry: Registry): Iterable<string> {
  const curies = new CurieMap(registry);
  const header =
    'subject_id subject_label predicate_id predicate_modifier object_id object_label mapping_justification confidence comment';
  let left = 0;
  function* rows(): Generator<string[]> {
    yield header.split(' ');
    for (const link of links) {
      // SSSOM has no blank nodes, and a `Not` between two IRIs that other rows join would contradict those.
      if (link.isBypassed || [link.subject, link.object].some((end) => end.startsWith('_:'))) left++;
      else
        yield [
          curies.curie(link.subject),
          link.subjectLabel ?? '',
          curies.curie(link.predicate === skos('exactMatch') ? link.predicate : SAME_AS),
          link.verdict === 'reject' ? 'Not' : '',
          curies.curie(link.object),
          link.objectLabel ?? '',
          'semapv:CompositeMatching',
          String(link.probability),
          link.reason,
        ];
    }
  }
  return sssomPieces(curies, rows, () => {
    const comments = [
      incompleteBecause.length > 0 && `Incomplete: ${incompleteBecause.join('; ')}`,
      left > 0 && `Left out: ${count(left, 'link')} with a blank node, or rejected between IRIs that other links join`,
    ];
    return comments.filter(Boolean).join('. ') || undefined;
  });
}

/** Gives the text of `formatAudit` in small pieces. */
export function auditPieces(audit: StreamedAudit, format: AuditFormat, options: FormatOptions): Iterable<string> {
  const { all = false, registry = builtInRegistry() } = options;
  const { complete, incompleteBecause, policy, links, sources, notes } = audit;
  const writers = {
    table: () => listPieces(audit, { all, registry }),
    json: () => jsonPieces({ complete, incompleteBecause, policy, links, sources, notes }),
    tsv: () => rowPieces(audit),
    sssom: () => decisionPieces(audit, registry),
  };
  return writers[format]();
}

/**
 * Formats an audit as the command prints it.
 *
 * @example
 * const decisions = formatAudit(await audit('links.nt'), 'sssom');
 */
export function formatAudit(audit: Audit, format: AuditFormat, options: FormatOptions = {}): string {
  const tally = new AuditTally();
  for (const link of audit.links) tally.add(link);
  return [...auditPieces({ ...audit, tally }, format, options)].join('');
}
