import { type Case, describeCases } from './network/cases.js';
import { measure, type RunName } from './network/measure.js';
import { readSettings, USAGE } from './network/settings.js';
import { tableOf } from './network/table.js';
import type { Benchmark } from './support/benchmark.js';
import { describeMachine } from './support/markdown.js';

async function run(parameters: string[]): Promise<string[]> {
  const settings = readSettings(parameters);
  const cases: Partial<Record<RunName, Case>> = describeCases(settings);
  // A ratio holds only within one run, so a case brings its baseline along, and that one its own.
  const wanted = new Set<RunName>(settings.cases);
  for (const name of wanted) wanted.add(cases[name]?.baseline ?? name);
  const measurements = await measure(wanted, settings);

  const rounds = settings.repeat > 1 ? `Medians of ${settings.repeat} rounds` : 'One round';
  console.log(
    `${describeMachine()}. Loopback endpoints answer after ${settings.delayMilliseconds} ms. ` +
      `${rounds}, with \`--policy ${settings.policy}\`. Requests are counted at the working endpoints.\n`,
  );
  console.log(tableOf(measurements, cases));
  const failures = [...measurements].flatMap(([name, { samples }]) =>
    samples.flatMap((sample) => sample.failures.map((failure) => `${name}: ${failure}`)),
  );
  return [...new Set(failures)];
}

export const benchmark: Benchmark = {
  usage: USAGE,
  summary: 'Times whole runs over slow loopback endpoints, beside a bare crawler and Comunica.',
  run,
};
