import { inBatches } from '../closure/use/batches.js';
import { canonicalChooser } from '../closure/use/canonical.js';
import { loadRegistry } from '../rdf/authorities/load.js';
import { isHttp } from '../rdf/iri.js';
import { RDF_FORMATS, type RdfFormat } from '../rdf/write/formats.js';
import { RdfWriter } from '../rdf/write.js';
import { GraphFile } from '../resolve/merge/graph-file.js';
import { Merger } from '../resolve/merge/merger.js';
import { type MergeReport, reportOf, type StreamedMergeReport } from '../resolve/merge/report.js';
import { MergedSets } from '../resolve/merge/sets.js';
import { unique } from '../util/collections.js';
import { UsageError } from '../util/errors.js';
import { TemporaryFile } from '../util/temporary-file.js';
import { type FilesOptions, withFiles } from './files/batch.js';

export type { MergeReport };

export interface MergeOptions extends FilesOptions {
  /** Authorities or starts of IRIs to take the canonical IRI from, best first. Example: `['wd', 'gnd']`. */
  prefer?: string[];
  /** Default: the syntax of the file. */
  format?: RdfFormat;
  /** Called after the last block. */
  onReport?: (report: MergeReport) => void;
}

/** Reads the graph into the temporary file, and judges its links with those of the other sources. */
function judge(path: string, temporary: TemporaryFile, options: MergeOptions) {
  const { data = [], prefer, signal } = options;
  const local = unique(data.filter((location) => !isHttp(location) && location !== path));
  return withFiles({ ...options, data: data.filter(isHttp) }, temporary, async ({ plan, searches, open, judge }) => {
    const graph = new GraphFile(open(path), temporary, plan, signal);
    for (const file of local.map(open)) await file.read();
    await graph.read(searches);
    const sets = new MergedSets(temporary, plan.registry);
    const outcome = await judge({ to: 'merge', prefer }, ({ merged }) => merged && sets.add(merged));
    return { graph, sets, outcome };
  });
}

/** Does what `merge` does, and then calls `conclude` with a report whose lists are still on disk. */
export async function* mergeAndConclude(
  path: string,
  options: Omit<MergeOptions, 'onReport'>,
  conclude: (report: StreamedMergeReport) => void | Promise<void>,
): AsyncGenerator<string> {
  const { format, signal } = options;
  if (isHttp(path)) throw new UsageError('the graph to merge must be a local file');
  if (format !== undefined && !Object.hasOwn(RDF_FORMATS, format))
    throw new UsageError(`format must be one of ${Object.keys(RDF_FORMATS).join(', ')}`);
  // An unknown authority is reported before the graph is read.
  canonicalChooser(options.prefer, await loadRegistry(options.authorities));
  const temporary = new TemporaryFile();
  try {
    const { graph, sets, outcome } = await judge(path, temporary, options);
    const writer = new RdfWriter(format ?? graph.format, { prefixes: graph.layout.prefixes, file: graph.name });
    const merger = new Merger(graph, sets, writer, temporary);
    for await (const rows of graph.batches()) {
      for (const row of rows) merger.add(row);
      yield writer.take();
    }
    for await (const _ of inBatches(merger.addMissingLinks(), signal)) yield writer.take();
    yield writer.end();
    await conclude(reportOf(outcome, merger, sets, graph.skipped));
  } finally {
    temporary.close();
  }
}

/**
 * Yields an RDF file as blocks of text, with one IRI for each thing. The links are those of the file and of any sources
 * in the options, judged by the policy. `-` is standard input.
 *
 * @example
 * await pipeline(merge('people.ttl', { prefer: ['wd'] }), createWriteStream('merged.ttl'));
 */
export function merge(path: string, options: MergeOptions = {}): AsyncGenerator<string> {
  return mergeAndConclude(path, options, (report) =>
    options.onReport?.({ ...report, merged: [...report.merged], refused: [...report.refused] }),
  );
}
