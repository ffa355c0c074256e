import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { type Command, Option } from 'commander';
import { inBlocks } from '../closure/use/batches.js';
import { formatOfName, RDF_FORMATS, type RdfFormat } from '../rdf/write/formats.js';
import { jsonPieces } from '../report/json.js';
import { summarizeMerge } from '../report/merge.js';
import type { StreamedMergeReport } from '../resolve/merge/report.js';
import { checkWritable, writeAtomically } from '../util/storage.js';
import { setExitCode } from './exit.js';
import { preferOption } from './index-use.js';
import { threadsOption } from './options.js';
import { addSourceOptions, type SourceFlags, toResolveOptions } from './source-options.js';
import { interruptSignal, print, tell, warn } from './terminal.js';

interface Flags extends SourceFlags {
  prefer?: string[];
  format?: RdfFormat;
  output?: string;
  report?: string;
  requireComplete?: boolean;
}

/** Writes the report while its lists can still be read, and gives what is to be said once the graph is in place. */
async function conclusionOf(report: StreamedMergeReport, flags: Flags): Promise<() => void> {
  if (flags.report !== undefined) await writeAtomically(flags.report, inBlocks(jsonPieces(report)));
  const summary = summarizeMerge(report);
  return () => {
    for (const note of report.notes) tell(`note: ${note}`);
    for (const { url, status, reason } of report.sources) if (reason) warn(`${url} is ${status}: ${reason}`);
    if (report.sources.every(({ links }) => links === 0))
      warn('no identity link was found; --predicate adds other kinds, such as skos:exactMatch, and --data other files');
    for (const line of summary) tell(line);
    setExitCode(report, flags.requireComplete);
  };
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output, prefer, format = formatOfName(output ?? '') } = flags;
  for (const path of [output, flags.report]) if (path !== undefined) await checkWritable(path);
  const { mergeAndConclude } = await import('../api/merge.js');
  const options = { ...toResolveOptions(flags), prefer, format, signal: interruptSignal() };
  let conclude = (): void => {};
  const blocks = mergeAndConclude(file, options, async (report) => {
    conclude = await conclusionOf(report, flags);
  });
  if (output === undefined) for await (const block of blocks) await print(block);
  else if (!/\.gz$/i.test(output)) await writeAtomically(output, blocks);
  // An error reaches the writer through the last stream.
  else
    await writeAtomically(
      output,
      pipeline(Readable.from(blocks), createGzip(), () => {}),
    );
  conclude();
}

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('move a graph onto one IRI for each thing, under the policy')
    .argument('<file|->', 'an RDF file, plain or packed');
  const formats = Object.keys(RDF_FORMATS);
  addSourceOptions(command, 'the file alone')
    .addOption(threadsOption())
    .optionsGroup('Output:')
    .addOption(preferOption())
    .option('--output <file>', 'write the graph here, once it is whole (default: stdout)')
    .addOption(new Option('--format <name>', "syntax (default: by --output's name, or the input's)").choices(formats))
    .option('--report <file>', 'write all that was merged and refused, as JSON')
    .option('--require-complete', 'exit with 3 if the answer is incomplete')
    .action(run);
}
