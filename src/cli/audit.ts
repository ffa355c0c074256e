import type { Command } from 'commander';
import { inBlocks } from '../closure/use/batches.js';
import { AUDIT_FORMATS, type AuditFormat, auditPieces, summarizeAudit } from '../report/audit.js';
import type { StreamedAudit } from '../resolve/result/audit.js';
import { setExitCode } from './exit.js';
import { formatOption, threadsOption } from './options.js';
import { addSourceOptions, type SourceFlags, toResolveOptions } from './source-options.js';
import { interruptSignal, print, tell, warn } from './terminal.js';

interface Flags extends SourceFlags {
  format: AuditFormat;
  all?: boolean;
  html?: string;
  requireComplete?: boolean;
}

async function show(result: StreamedAudit, flags: Flags, signal: AbortSignal): Promise<void> {
  for (const note of result.notes) tell(`note: ${note}`);
  for (const { url, status, reason } of result.sources) if (reason) warn(`${url} is ${status}: ${reason}`);
  if (result.tally.links === 0) warn('the files hold no identity link; --predicate adds other kinds');
  const { loadSeedSyntax } = await import('../rdf/seeds/seed.js');
  const { registry } = await loadSeedSyntax(flags);
  const pieces = auditPieces(result, flags.format, { all: flags.all, registry });
  // A run that was interrupted still prints what it has found.
  for await (const block of inBlocks(pieces, signal.aborted ? undefined : signal)) await print(block);
  if (flags.format !== 'table') tell(summarizeAudit(result));
  setExitCode(result, flags.requireComplete);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { withAudit } = await import('../api/audit.js');
  const signal = interruptSignal();
  await withAudit(files, { ...toResolveOptions(flags), signal }, (result) => show(result, flags, signal));
}

export function addAuditCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('judge each identity link in your files, the most doubtful first')
    .argument('<file...>', 'RDF or SSSOM files of links, and of what their IRIs stand for');
  addSourceOptions(command, 'the files alone')
    .addOption(threadsOption())
    .optionsGroup('Output:')
    .addOption(formatOption(AUDIT_FORMATS))
    .option('--all', 'list every link in the table, with its IRIs in full')
    .option('--html <file>', 'write a page on which to review the links')
    .option('--require-complete', 'exit with 3 if the answer is incomplete')
    .action(run);
}
