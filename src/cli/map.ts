import type { Command } from 'commander';
import type { MapOptions, MapProgress, MapSummary } from '../api/map/options.js';
import { count } from '../util/format.js';
import { setExitCode } from './exit.js';
import { collect, positiveInteger, threadsOption } from './options.js';
import { progressLine } from './progress.js';
import { addSourceOptions, type SourceFlags, toResolveOptions } from './source-options.js';
import { clearStatus, interruptSignal, showStatus, tell, warn } from './terminal.js';

interface Flags
  extends SourceFlags,
    Pick<MapOptions, 'to' | 'from' | 'column' | 'sheet' | 'ids' | 'resume' | 'chunkSize' | 'threads'> {
  output?: string;
  requireComplete?: boolean;
}

/** Shows the progress. The time left is reckoned from the rows that this run has resolved itself. */
function progressShower(): (progress: MapProgress) => void {
  let start = { at: Date.now(), resumed: -1 };
  return ({ rows, resumed, total }) => {
    if (rows === resumed && resumed > start.resumed) start = { at: Date.now(), resumed };
    const secondsEach = rows > resumed ? (Date.now() - start.at) / 1000 / (rows - resumed) : undefined;
    showStatus(progressLine(rows, total, secondsEach && secondsEach * (total - rows)));
  };
}

function report({ complete, incompleteBecause, rows, counts, sources, hints }: MapSummary, canResume: boolean): void {
  for (const hint of hints) tell(`hint: ${hint}`);
  for (const { url, status, reason } of sources) if (reason) warn(`${url} is ${status}: ${reason}`);
  if (!complete)
    warn(`the answer is incomplete: ${incompleteBecause.join('; ')}${canResume ? '; --resume asks again' : ''}`);
  for (const [name, byStatus] of Object.entries(counts)) {
    const parts = Object.entries(byStatus).flatMap(([status, number]) => (number ? count(number, status, status) : []));
    tell(`${name}: ${count(rows, 'row')}: ${parts.join(', ')}`);
  }
}

async function run(file: string, flags: Flags): Promise<void> {
  const { map } = await import('../api/map.js');
  const path = flags.output === '-' ? undefined : flags.output;
  const signal = interruptSignal();
  const summary = await map(file, {
    ...toResolveOptions(flags),
    to: flags.to,
    output: path ?? process.stdout,
    signal,
    // Rows on the terminal show the progress themselves.
    onProgress: path !== undefined || !process.stdout.isTTY ? progressShower() : undefined,
  }).catch((error) => {
    if (!signal.aborted) throw error;
    throw new Error(`interrupted; ${path ? `${path} is not written, and --resume goes on` : 'the table is cut short'}`);
  });
  clearStatus();
  report(summary, path !== undefined);
  // A table with no valid cell needs no source.
  if (summary.sources.length > 0 || !summary.complete) setExitCode(summary, flags.requireComplete);
}

export function addMapCommand(program: Command): void {
  const command = program
    .command('map')
    .description("add other authorities' identifiers to a table")
    .argument('<file|->', 'a CSV, TSV or XLSX file, or a list')
    .requiredOption('--to <[name=]authority>', 'add columns for this authority, such as wd; repeatable', collect)
    .option('--column <name|number>', 'the column that holds the identifiers (default: found from the content)')
    .option('--sheet <name>', 'the sheet of a workbook (default: the first)')
    .option('--from <authority>', 'read bare identifiers as those of this authority, such as viaf');
  addSourceOptions(command)
    .option('--chunk-size <n>', 'the rows that are resolved together (default: 1,000)', positiveInteger)
    .addOption(threadsOption())
    .optionsGroup('Output:')
    .option('--ids', 'write bare identifiers in place of IRIs')
    .option('--output <file>', 'write to this file once the table is whole; .csv, .tsv or .xlsx sets the format')
    .option('--provenance <file>', 'write the named graphs of every search to a .trig or .nq file')
    .option('--resume', 'go on with an unfinished --output, and ask again for incomplete rows')
    .option('--require-complete', 'exit with 3 if the answer is incomplete')
    .action(run);
}
