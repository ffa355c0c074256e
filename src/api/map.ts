import { stat } from 'node:fs/promises';
import { loadSeedSyntax } from '../rdf/seeds/seed.js';
import { formatNamedBy, openTable, writerFor } from '../rdf/tables/open.js';
import { surveyTable } from '../rdf/tables/survey.js';
import type { Table } from '../rdf/tables/types.js';
import { checkProvenancePath, provenanceFormatOf } from '../report/provenance/file.js';
import { nameOfPath } from '../util/bytes.js';
import { UsageError, type Warn } from '../util/errors.js';
import { checkWritable } from '../util/storage.js';
import { headingsOf } from './map/cells.js';
import { fingerprintOf } from './map/fingerprint.js';
import { withRegularFile } from './map/input.js';
import { Mapper } from './map/mapper.js';
import type { MapOptions, MapSummary } from './map/options.js';
import { fileOutput, streamOutput } from './map/output.js';
import { ProvenanceFile } from './map/provenance.js';
import { chunksOf } from './map/rows.js';
import { inThisThread, openRunner } from './map/runners.js';
import { readTarget } from './map/targets.js';
import { withDeadline } from './run/context.js';
import type { Environment } from './run/environment.js';
import { checkOptions } from './run/options.js';
import { checkThreads } from './threads/count.js';
import { inOrder } from './threads/in-order.js';

const DEFAULT_CHUNK_SIZE = 1000;
const MAX_CHUNK_SIZE = 100_000;
const MAX_WARNINGS = 100;

async function checkMapOptions(options: MapOptions): Promise<void> {
  const { to, output, resume, threads, chunkSize = DEFAULT_CHUNK_SIZE } = options;
  checkOptions({ ...options, onProgress: undefined });
  if (!to?.length) throw new UsageError('name at least one authority to map to, such as wd');
  if (!Number.isInteger(chunkSize) || chunkSize < 1 || chunkSize > MAX_CHUNK_SIZE)
    throw new UsageError(`the size of a chunk must be a whole number from 1 to ${MAX_CHUNK_SIZE}`);
  checkThreads(threads);
  if (options.provenance !== undefined) await checkProvenancePath(options.provenance);
  if (!output) throw new UsageError('give a file or a stream as the output');
  if (typeof output !== 'string') {
    if (resume) throw new UsageError('only a run with an output file can be resumed; give --output');
    return;
  }
  await checkWritable(output);
  if ((await stat(output).catch(() => undefined))?.isFile() === false)
    throw new UsageError(`${output} is not a regular file; leave out --output, and redirect the output to it`);
}

function requireNewHeadings(headings: string[], existing: string[] = []): void {
  const taken = headings.find((heading, index) => existing.includes(heading) || headings.indexOf(heading) < index);
  if (taken !== undefined)
    throw new UsageError(`two columns would be called "${taken}"; name the new one with --to NAME=AUTHORITY`);
}

/** The table is read twice and the decisions by each thread, so a warning may come many times. */
function warnOnce(warn: Warn | undefined): Warn {
  const given = new Set<string>();
  return (message) => {
    if (given.has(message) || given.size > MAX_WARNINGS) return;
    given.add(message);
    warn?.(given.size > MAX_WARNINGS ? 'further warnings are left out' : message);
  };
}

/** `opened` is for a caller who has the table and the sources open already, and takes the output as a stream. */
export async function mapFile(
  path: string,
  name: string,
  options: MapOptions,
  opened?: { table: Table; environment: Environment },
): Promise<MapSummary> {
  const { to, output: destination, column, sheet, ids, resume, signal, chunkSize = DEFAULT_CHUNK_SIZE } = options;
  const warn = warnOnce(options.onWarning);
  const format = typeof destination === 'string' ? formatNamedBy(destination) : undefined;
  const syntax = await loadSeedSyntax(options);
  const targets = to.map((text) => readTarget(text, syntax.registry));
  const headings = targets.flatMap(headingsOf);
  const table = opened?.table ?? (await openTable(path, { name, sheet, expectsColumns: column !== undefined, warn }));
  const survey = await surveyTable(table, { name, column, from: syntax.from, signal, warn });
  requireNewHeadings(headings, survey.header?.cells);
  if (table.format === 'xlsx' && typeof destination !== 'string' && 'isTTY' in destination && destination.isTTY)
    throw new UsageError('a workbook cannot be shown on a terminal; give --output');
  const writer = await writerFor(table, survey.width, format);

  return withDeadline(options, async (stop, endsAt) => {
    const provenanceFormat = options.provenance === undefined ? undefined : provenanceFormatOf(options.provenance);
    const ofRun = { signal: stop, endsAt, rows: survey.rows, provenanceFormat, onWarning: warn, onProgress: undefined };
    const runOptions = { ...options, ...ofRun };
    const runner = opened
      ? inThisThread(opened.environment, runOptions)
      : await openRunner(survey.rows, options, runOptions);
    try {
      signal?.throwIfAborted();
      const output =
        typeof destination === 'string'
          ? await fileOutput(destination, { fingerprint: await fingerprintOf(path, options), chunkSize, resume, warn })
          : streamOutput(destination, chunkSize);
      let provenance: ProvenanceFile | undefined;
      try {
        if (options.provenance !== undefined) provenance = await ProvenanceFile.open(options.provenance);
        const mapper = new Mapper({ targets, ids, store: output, answer: runner.answer });
        const report = (): void =>
          options.onProgress?.({ rows: mapper.summary.rows, resumed: mapper.resumed, total: survey.rows });
        report();
        const chunks = chunksOf(table, survey, { syntax, headings, size: output.chunkSize });
        const resolving = inOrder(
          chunks,
          () => runner.capacity,
          (rows, number) => mapper.resolve(rows, number),
        );
        for await (const answered of resolving) {
          signal?.throwIfAborted();
          await output.write(writer.write(mapper.extend(answered)));
          await provenance?.add(answered.known.provenance);
          report();
        }
        await output.write(await writer.end());
        await provenance?.finish(mapper.summary);
        await output.finish(mapper.summary.complete);
        return mapper.summary;
      } catch (error) {
        // Threads that were ended fail with errors of their own.
        throw signal?.aborted ? signal.reason : error;
      } finally {
        await provenance?.close();
        await output.close();
      }
    } finally {
      await runner.close();
    }
  });
}

/**
 * Writes a table again, with five more columns for each authority: its identifier for the row's, a status, a label, a
 * confidence and a note. The input is a list, or a CSV, TSV or XLSX file; `-` is standard input. A bad cell or a source
 * that fails shows in the rows concerned, and never makes the call fail.
 *
 * @example
 * const { counts } = await map('authors.csv', { from: 'gnd', to: ['wd', 'viaf'], output: 'mapped.csv' });
 */
export async function map(input: string, options: MapOptions): Promise<MapSummary> {
  await checkMapOptions(options);
  return withRegularFile(input, options.signal, (path) => mapFile(path, nameOfPath(input), options));
}
