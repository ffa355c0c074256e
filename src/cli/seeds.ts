import type { Command } from 'commander';
import { InputError, UsageError } from '../errors.js';
import type { Seed } from '../input/seeds.js';
import { warn } from './terminal.js';

export interface SeedFlags {
  seeds?: string;
  column?: string;
}

export function addSeedOptions(command: Command): Command {
  return command
    .argument('[iri...]', 'IRIs, CURIEs, or addresses of DBpedia or Wikidata pages')
    .option('--seeds <file|->', 'read IRIs from a list, or from a column of a CSV or TSV file')
    .option('--column <name|number>', 'the column of --seeds that holds the IRIs');
}

export async function readSeeds(given: string[], { seeds, column }: SeedFlags): Promise<Seed[]> {
  const { readSeed, readSeedFile } = await import('../input/seeds.js');
  let fromArguments: Seed[];
  try {
    fromArguments = given.map((text) => readSeed(text));
  } catch (error) {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
  return seeds === undefined ? fromArguments : fromArguments.concat(await readSeedFile(seeds, { column, warn }));
}
