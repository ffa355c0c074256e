import { renderAudit, renderReport } from '../../report/page/page.js';
import { auditViewOf, reviewStartOf } from '../../report/page/review.js';
import { viewOf } from '../../report/page/view.js';
import type { ShownRecord, StreamedAudit } from '../../resolve/result/audit.js';
import type { Resolution } from '../../resolve/types.js';
import { writeAtomically } from '../../util/storage.js';
import { flagsFor, publicName } from './arguments.js';
import type { RunContext } from './context.js';
import type { ResolveOptions } from './options.js';

/** Saves the answer of a run as a page. The store must have every named graph. */
export async function writeAnswerPage(
  path: string,
  { store, decisions, plan: { registry } }: RunContext,
  resolution: Resolution,
  options: ResolveOptions,
): Promise<void> {
  const words = ['resolve', ...resolution.sets.flatMap(({ seeds }) => seeds), ...flagsFor(options)];
  const start = reviewStartOf(words, decisions, registry);
  await writeAtomically(path, renderReport(viewOf(store, resolution, registry), resolution, start, registry));
}

/** Saves the audit of some files as a page. */
export async function writeAuditPage(
  path: string,
  { decisions, plan: { registry } }: Pick<RunContext, 'decisions' | 'plan'>,
  audit: StreamedAudit,
  records: Map<string, ShownRecord>,
  { files, ...options }: ResolveOptions & { files: string[] },
): Promise<void> {
  const start = reviewStartOf(['audit', ...files.map(publicName), ...flagsFor(options)], decisions, registry);
  await writeAtomically(path, renderAudit(auditViewOf(audit, records, registry), start));
}
