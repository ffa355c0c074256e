import type { Command } from 'commander';
import { formatJson } from '../report/text.js';
import { formatOption } from './options.js';
import { print } from './terminal.js';

interface Flags {
  provenance: string;
  format: 'text' | 'json';
}

async function run(a: string, b: string, { provenance, format }: Flags): Promise<void> {
  const { explain } = await import('../provenance/explain.js');
  const { formatExplanation } = await import('../report/explanation.js');
  const explanation = await explain(a, b, { provenance });
  await print(format === 'json' ? formatJson(explanation) : formatExplanation(explanation));
}

export function addExplainCommand(program: Command): void {
  program
    .command('explain')
    .description('show why two IRIs are the same, or why not')
    .argument('<a>', 'an IRI')
    .argument('<b>', 'another IRI')
    .requiredOption('--provenance <file>', 'the provenance file of a run')
    .addOption(formatOption(['text', 'json']))
    .action(run);
}
