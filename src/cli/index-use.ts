import { type Command, Option } from 'commander';
import { POLICIES, type PolicyName } from '../api/run/options.js';
import {
  EXPORT_FORMATS,
  EXPORT_KINDS,
  type ExportFormat,
  type ExportKind,
  LOOKUP_FORMATS,
  type LookupFormat,
} from '../closure/use/formats.js';
import type { Seed, SeedSyntax } from '../rdf/seeds/seed.js';
import { UsageError } from '../util/errors.js';
import { count } from '../util/format.js';
import { authoritiesOption, collect, formatOption, threadsOption } from './options.js';
import { addSeedOptions, readSeeds, type SeedFlags } from './seeds.js';
import { print, tell, warn } from './terminal.js';

const MAX_NOTES = 10;

interface LookupFlags extends SeedFlags {
  format: LookupFormat;
  prefer?: string[];
  policy?: PolicyName;
  ids?: boolean;
  exact?: boolean;
}

interface ExportFlags {
  what: ExportKind;
  format?: ExportFormat;
  policy?: PolicyName;
  prefer?: string[];
}

export function preferOption(): Option {
  const description = 'take canonical IRIs from here, such as wd:; repeatable, best first';
  return new Option('--prefer <namespace>', description).argParser<string[] | undefined>(collect);
}

export function policyOption(): Option {
  return new Option('--policy <name>', 'judge the links first (default: the raw closure)').choices(POLICIES);
}

async function* seedBatches(first: Seed[], readsStream: boolean, syntax: SeedSyntax): AsyncGenerator<Seed[]> {
  yield first;
  if (!readsStream) return;
  const { fileChunks, nameOfPath } = await import('../util/bytes.js');
  const { streamSeeds } = await import('../rdf/seeds/stream.js');
  yield* streamSeeds(fileChunks('-'), nameOfPath('-'), warn, syntax);
}

async function lookUp(directory: string, given: string[], flags: LookupFlags): Promise<void> {
  if (given.length === 0 && flags.seeds === undefined) throw new UsageError('give at least one IRI to look up');
  // A table's layout is found from all of its rows, so it cannot be answered as it arrives.
  const readsStream = flags.seeds === '-' && flags.column === undefined && ['tsv', 'ndjson'].includes(flags.format);
  const syntax = await (await import('../rdf/seeds/seed.js')).loadSeedSyntax(flags);
  const batches = seedBatches(await readSeeds(given, readsStream ? {} : flags, syntax), readsStream, syntax);
  const { formatLookup } = await import('../report/closure/lookup.js');
  let notes = 0;
  const onNote = (note: string): void => {
    if (++notes <= MAX_NOTES) tell(`note: ${note}`);
  };
  const snapshot = await (await import('../closure/snapshot.js')).openSnapshot(directory);
  try {
    const { openFinder } = await import('../api/lookup-index.js');
    const finder = await openFinder(snapshot, syntax.registry, { ...flags, onNote });
    for await (const block of formatLookup(finder, batches, flags)) await print(block);
  } finally {
    await snapshot.close();
  }
  if (notes > MAX_NOTES) tell(`note: and ${count(notes - MAX_NOTES, 'more note')} on how seeds were read`);
}

async function exportContent(directory: string, flags: ExportFlags): Promise<void> {
  const { exportIndex } = await import('../api/export-index.js');
  for await (const block of exportIndex(directory, { ...flags, onWarning: warn })) await print(block);
}

export function addIndexUseCommands(index: Command): void {
  const lookup = index
    .command('lookup')
    .description('give the sets of IRIs, raw or under a policy')
    .argument('<dir>', 'the folder of the index');
  addSeedOptions(lookup)
    .addOption(formatOption(LOOKUP_FORMATS))
    .addOption(preferOption())
    .addOption(authoritiesOption())
    .addOption(policyOption())
    .option('--ids', 'give only the id of each set')
    .option('--exact', 'try no other spellings of an IRI that the index lacks')
    .action(lookUp);
  index
    .command('export')
    .description('write the sets, a kernel, a canonical mapping, or the links with their error degrees')
    .argument('<dir>', 'the folder of the index')
    .addOption(new Option('--what <kind>', 'what to write').choices(EXPORT_KINDS).default(EXPORT_KINDS[0]))
    .addOption(
      new Option('--format <name>', 'output format (default: tsv, or ntriples for a kernel)').choices(EXPORT_FORMATS),
    )
    .addOption(preferOption())
    .addOption(authoritiesOption())
    .addOption(policyOption())
    .addOption(threadsOption())
    .action(exportContent);
}
