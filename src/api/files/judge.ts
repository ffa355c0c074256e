import { canonicalChooser } from '../../closure/use/canonical.js';
import type { ChunkSources } from '../../resolve/files/sources.js';
import { type MergedPart, mergedPartOf } from '../../resolve/merge/part.js';
import { type AuditedLink, auditedLinksOf, type ShownRecord, shownRecordsOf } from '../../resolve/result/audit.js';
import type { CuratedRun } from '../../resolve/setup.js';
import type { SourceReport } from '../../resolve/types.js';
import { withRunIn } from '../run/context.js';
import type { Environment } from '../run/environment.js';
import type { InternalOptions } from '../run/options.js';

/** What is wanted of the judged links. */
export type Purpose = { to: 'audit'; withRecords: boolean } | { to: 'merge'; prefer?: string[] };

/** What a chunk gave, as plain data. The fields that its purpose does not need are left out. */
export interface JudgedChunk extends Pick<CuratedRun, 'incompleteBecause' | 'sources' | 'notes'> {
  links?: AuditedLink[];
  records?: ShownRecord[];
  merged?: MergedPart;
}

export type JudgeOptions = InternalOptions & { purpose: Purpose; signal: AbortSignal; endsAt?: number };

/** Where searches from several chunks can meet, this gives each IRI to one of them. */
export interface Sharing {
  /** Whether an earlier chunk has dealt with an IRI. */
  isDone(iri: string): boolean;
  /** Gives the test for the nodes that this run deals with. */
  claim(run: CuratedRun): (node: number) => boolean;
}

/** A link counts for the chunk that deals with its subject. */
function withOwnCounts(run: CuratedRun, isOwn: (node: number) => boolean): SourceReport[] {
  const counts = run.infos.map(() => 0);
  for (const { from, source } of run.graph.links) if (source >= 0 && isOwn(from)) counts[source]++;
  const byUrl = new Map(run.infos.map(({ url }, source) => [url, counts[source]]));
  return run.sources.map((report) => ({ ...report, links: byUrl.get(report.url) ?? 0 }));
}

/** Judges every link of one chunk. */
export function judgeChunk(
  environment: Environment,
  { files, unlinked }: ChunkSources,
  options: JudgeOptions,
  sharing?: Sharing,
): Promise<JudgedChunk> {
  const { purpose } = options;
  return withRunIn(environment, [], options, async ({ curateFiles }) => {
    const run = await curateFiles({ files, unlinked, skips: sharing?.isDone });
    const { graph, incompleteBecause, notes } = run;
    const isOwn = sharing?.claim(run) ?? ((): boolean => true);
    const judged = { incompleteBecause, notes, sources: withOwnCounts(run, isOwn) };
    if (purpose.to === 'merge')
      return {
        ...judged,
        merged: mergedPartOf(run, canonicalChooser(purpose.prefer, environment.plan.registry), isOwn),
      };
    const links = auditedLinksOf(run, files.length, isOwn);
    return { ...judged, links, records: purpose.withRecords ? shownRecordsOf(graph, links) : undefined };
  });
}
