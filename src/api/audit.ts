import {
  type Audit,
  type AuditedLink,
  AuditTally,
  compareAudited,
  type ShownRecord,
  type StreamedAudit,
} from '../resolve/result/audit.js';
import { unique } from '../util/collections.js';
import { UsageError } from '../util/errors.js';
import { SortedRows } from '../util/sorted-rows.js';
import { checkWritable } from '../util/storage.js';
import { TemporaryFile } from '../util/temporary-file.js';
import { type FilesOptions, withFiles } from './files/batch.js';

export interface AuditOptions extends FilesOptions {
  /** A file to write the links to as a page for review, which works without a server. */
  html?: string;
}

function judge(paths: string[], options: AuditOptions, temporary: TemporaryFile): Promise<StreamedAudit> {
  const { html } = options;
  const predicates = ['skos:exactMatch', ...(options.predicates ?? [])];
  const data = options.data?.filter((path) => !paths.includes(path));
  return withFiles({ ...options, predicates, data }, temporary, async (batch) => {
    for (const file of unique(paths).map(batch.open)) await file.read();
    const links = new SortedRows<AuditedLink>(temporary, compareAudited);
    const tally = new AuditTally();
    const records = new Map<string, ShownRecord>();
    const outcome = await batch.judge({ to: 'audit', withRecords: html !== undefined }, (chunk) => {
      for (const link of chunk.links ?? []) {
        links.add(link);
        tally.add(link);
      }
      for (const record of chunk.records ?? []) records.set(record.iri, record);
    });
    const result = { ...outcome, links, tally };
    if (html !== undefined)
      await (await import('./run/pages.js')).writeAuditPage(html, batch, result, records, { ...options, files: paths });
    return result;
  });
}

/** Does what `audit` does, but the links stay on disk, where `use` can read them until it is done. */
export async function withAudit<Result>(
  paths: string[],
  options: AuditOptions,
  use: (audit: StreamedAudit) => Result | Promise<Result>,
): Promise<Result> {
  if (paths.length === 0) throw new UsageError('give at least one file to audit');
  if (options.html !== undefined) await checkWritable(options.html);
  const temporary = new TemporaryFile();
  try {
    return await use(await judge(paths, options, temporary));
  } finally {
    temporary.close();
  }
}

/**
 * Judges every identity link in RDF or SSSOM files, and lists the most doubtful first. It contacts nothing unless the
 * options name other sources, which then add their links and content as evidence.
 *
 * @example
 * const { links } = await audit(['mappings.sssom.tsv', 'labels.nt']);
 */
export function audit(files: string | string[], options: AuditOptions = {}): Promise<Audit> {
  return withAudit([files].flat(), options, ({ complete, incompleteBecause, policy, links, sources, notes }) => ({
    complete,
    incompleteBecause,
    policy,
    links: [...links],
    sources,
    notes,
  }));
}
