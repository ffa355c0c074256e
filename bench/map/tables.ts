import { type CommandOptions, type CommandRun, failureOf, runCommand } from '../support/command.js';

/** The namespace that the generated lists are mapped to. */
export const TO = 'http://b.example/';

const iri = (host: string, number: number): string => `http://${host}.example/${number}`;

function* lines(size: number, line: (number: number) => string): Iterable<string> {
  for (let start = 0; start < size; start += 10_000)
    yield Array.from({ length: Math.min(10_000, size - start) }, (_, at) => line(start + at)).join('');
}

/** N-Triples that make this many sets of three. */
export function linksOf(sets: number): Iterable<string> {
  const link = (host: string, number: number): string =>
    `<${iri('a', number)}> <http://www.w3.org/2002/07/owl#sameAs> <${iri(host, number)}> .\n`;
  return lines(sets, (number) => link('b', number) + link('c', number));
}

/** One member of each of the first sets. */
export function listOf(rows: number): Iterable<string> {
  return lines(rows, (number) => `${iri('a', number)}\n`);
}

/** Runs the command, which must succeed. */
export async function samelive(parameters: string[], options?: CommandOptions): Promise<CommandRun> {
  const run = await runCommand(parameters, options);
  const failure = failureOf(run);
  if (failure) throw new Error(failure);
  return run;
}
