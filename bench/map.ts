import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { builtInRegistry } from '../src/rdf/authorities/registry.js';
import { groupBy } from '../src/util/collections.js';
import { measureDumps } from './map/dumps.js';
import { linksOf, listOf, samelive, TO } from './map/tables.js';
import { type Benchmark, inputPath, UsageError, withTemporaryFolder } from './support/benchmark.js';
import { describeMachine, markdownTable, mebibytes } from './support/markdown.js';

const TARGETS = ['idref', 'bnf'];
const MOST_WRONG = 0.01;
const LEAST_FILLED = 0.95;
/** The targets for lists over an index. The ratio is for long lists, in which starting the threads counts for little. */
const SCALE = { fromRows: 100_000, ratioFromRows: 1_000_000, ratio: 2, bytes: 600e6, growth: 1.25 };

function tsvRows(text: string): string[][] {
  const [, ...lines] = text.trimEnd().split('\n');
  return lines.map((line) => line.split('\t'));
}

/** Maps the GND's records to the two other libraries, and compares the cells with the reference. */
async function measureQuality(libraries: string, folder: string): Promise<string[]> {
  const registry = builtInRegistry();
  const truth = tsvRows(await readFile(join(libraries, 'truth.tsv'), 'utf8')).map(([iri, entity]) => ({
    iri,
    entity,
    key: registry.keyOf(iri),
    prefix: registry.identify(iri)?.authority.prefix,
  }));
  const byEntity = groupBy(truth, ({ entity }) => entity);
  const entityOf = new Map(truth.map(({ key, entity }) => [key, entity]));
  const seeds = truth.filter(({ prefix }) => prefix === 'gnd');
  const input = join(folder, 'gnd.txt');
  await writeFile(input, seeds.map(({ iri }) => `${iri}\n`).join(''));
  const data = ['bnf', 'gnd', 'idref'].flatMap((name) => ['--data', join(libraries, `${name}.nt.gz`)]);
  const rows = tsvRows((await samelive(['map', input, ...TARGETS.flatMap((to) => ['--to', to]), ...data])).stdout);

  const failures: string[] = [];
  const table = TARGETS.map((target, index) => {
    const cells = seeds.map(({ entity }, row) => {
      const [value, status] = rows[row].slice(1 + 5 * index);
      const named = entityOf.get(registry.keyOf(value));
      const hasPartner = byEntity.get(entity)?.some(({ prefix }) => prefix === target);
      return { value, status, hasPartner, isRight: named === entity, isKnown: named !== undefined };
    });
    const filled = cells.filter(({ value }) => value);
    // A record that the reference lacks is wrong only where the reference names another.
    const wrong = filled.filter(({ isRight, isKnown, hasPartner }) => !isRight && (isKnown || hasPartner)).length;
    const unjudged = filled.filter(({ isKnown, hasPartner }) => !isKnown && !hasPartner).length;
    const partnered = cells.filter(({ hasPartner }) => hasPartner).length;
    const right = cells.filter(({ isRight }) => isRight).length;
    if (wrong > MOST_WRONG * filled.length) failures.push(`${target}: ${wrong} of ${filled.length} values are wrong`);
    if (right < LEAST_FILLED * partnered) failures.push(`${target}: only ${right} of ${partnered} partners are found`);
    const ambiguous = cells.filter(({ status }) => status === 'ambiguous').length;
    return [target, partnered, filled.length, right, wrong, unjudged, ambiguous];
  });
  const header = ['To', 'With a partner', 'Filled', 'Right', 'Wrong', 'Not in the reference', 'Ambiguous'];
  console.log(`${seeds.length} GND records\n\n${markdownTable(header, table)}\n`);
  return failures;
}

/** Maps lists of each size over an index of sets of three, beside the raw look-up of the same list. */
async function measureScale(sizes: number[], folder: string): Promise<string[]> {
  const [links, index, list, output] = ['links.nt', 'index', 'list.txt', 'mapped.tsv'].map((name) =>
    join(folder, name),
  );
  await writeFile(links, linksOf(Math.max(...sizes)));
  await samelive(['index', 'build', index, links]);
  const runs = [];
  for (const size of sizes.toSorted((a, b) => a - b)) {
    await writeFile(list, listOf(size));
    const raw = await samelive(['index', 'lookup', index, '--seeds', '-', '--format', 'tsv'], { input: list });
    const run = await samelive(['map', list, '--to', TO, '--index', index, '--output', output]);
    const cpuRatio = (run.cpuSeconds ?? Number.NaN) / (raw.cpuSeconds ?? Number.NaN);
    runs.push({ size, raw, run, ratio: run.seconds / raw.seconds, cpuRatio, peak: run.peakMemoryBytes ?? Number.NaN });
  }
  const table = runs.map(({ size, raw, run, ratio, cpuRatio, peak }) => [
    size,
    ...[run.seconds, raw.seconds, ratio, cpuRatio].map((number) => number.toFixed(1)),
    mebibytes(peak),
    mebibytes(raw.peakMemoryBytes),
  ]);
  const header = [
    'Rows',
    '`map`, s',
    '`index lookup`, s',
    'Ratio',
    'In CPU time',
    'Peak MiB',
    'That of `index lookup`',
  ];
  console.log(`${describeMachine()}\n\n${markdownTable(header, table)}`);
  const large = runs.filter(({ size }) => size >= SCALE.fromRows);
  return large.flatMap(({ size, ratio, peak }) => [
    ...(size < SCALE.ratioFromRows || ratio <= SCALE.ratio
      ? []
      : [`${size} rows take ${ratio.toFixed(1)} times as long as the raw look-up`]),
    ...(peak < SCALE.bytes ? [] : [`${size} rows take ${mebibytes(peak)} MiB`]),
    ...(peak <= SCALE.growth * large[0].peak ? [] : [`memory grows between ${large[0].size} and ${size} rows`]),
  ]);
}

export const benchmark: Benchmark = {
  usage: '[FOLDER [--dumps]] [--rows N]…',
  summary: "Maps the GND's records to IdRef and the BnF; with --rows or --dumps, long lists over an index.",
  run(parameters) {
    const options = { rows: { type: 'string', multiple: true }, dumps: { type: 'boolean' } } as const;
    const { positionals, values } = parseArgs({ args: parameters, options, allowPositionals: true });
    const sizes = (values.rows ?? []).map(Number);
    if (positionals.length > 1 || (positionals.length === 0 && (values.dumps || sizes.length === 0)))
      throw new UsageError('Name the folder that holds data/, or give --rows.');
    if (!sizes.every((size) => Number.isInteger(size) && size > 0))
      throw new UsageError('--rows takes a whole number.');
    const libraries = positionals.map((path) => inputPath(path, 'data', 'libraries')).at(0);
    return withTemporaryFolder(async (folder) => {
      const failures = libraries ? await measureQuality(libraries, folder) : [];
      if (values.dumps) await measureDumps(inputPath(positionals[0], 'data', 'dbpedia-links'), folder);
      return [...failures, ...(sizes.length > 0 ? await measureScale(sizes, folder) : [])];
    });
  },
};
