import type { StreamedMergeReport } from '../resolve/merge/report.js';
import { count } from '../util/format.js';

const MAX_REFUSALS_SHOWN = 3;

/** The lines that tell a person what a merge did. */
export function summarizeMerge(report: StreamedMergeReport): string[] {
  const { read, written, duplicates, skipped } = report.statements;
  const totals = { sets: 0, replaced: 0, refused: 0 };
  for (const { replaced } of report.merged) {
    totals.sets++;
    totals.replaced += replaced.length;
  }
  const shown: string[] = [];
  for (const { subject, object, reason } of report.refused)
    if (++totals.refused <= MAX_REFUSALS_SHOWN) shown.push(`  ${subject}`, `  ${object}`, `    ${reason}`);
  const leftOut = [duplicates > 0 && count(duplicates, 'duplicate'), skipped > 0 && count(skipped, 'bad statement')];
  const without = leftOut.filter(Boolean).join(' and ');
  const more = totals.refused - MAX_REFUSALS_SHOWN;
  return [
    `Read ${count(read, 'statement')} and wrote ${count(written, 'statement')}${without && `, without ${without}`}.`,
    `Merged ${count(totals.replaced, 'IRI')} into ${count(totals.sets, 'other')}; policy ${report.policy}.`,
    ...(totals.refused > 0 ? [`Refused ${count(totals.refused, 'link')}, which the output lacks:`] : []),
    ...shown,
    ...(more > 0 ? [`  and ${count(more, 'more link')}; --report FILE lists them all`] : []),
    ...report.incompleteBecause.map((reason) => `Incomplete: ${reason}.`),
  ];
}
