import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_TIMEOUT_SECONDS } from '../http/limits.js';

/** Gathers the values of a repeatable flag. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function numberParser(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

export const positiveNumber = numberParser((value) => value > 0, 'a number above 0');
export const nonNegativeNumber = numberParser((value) => value >= 0, 'a number, 0 or more');
export const positiveInteger = numberParser((value) => Number.isInteger(value) && value > 0, 'a whole number above 0');

/** Makes the `--format` option, with the first choice as its default. */
export function formatOption(choices: readonly string[]): Option {
  return new Option('--format <name>', 'output format').choices(choices).default(choices[0]);
}

export function authoritiesOption(): Option {
  const description = 'add the authorities of a JSON or YAML file to the registry; repeatable';
  return new Option('--authorities <file>', description).argParser<string[] | undefined>(collect);
}

export function addNetworkOptions(command: Command): Command {
  return command
    .option('--timeout <seconds>', 'time for one request, body included', positiveNumber, DEFAULT_TIMEOUT_SECONDS)
    .option('--contact <text>', 'how operators can reach you; sent in the User-Agent (default: $SAMELIVE_CONTACT)')
    .option('--allow-private', 'let addresses learnt from the network be loopback or private');
}

export function threadsOption(): Option {
  const description = 'the threads for local sources (default: the cores, for a large input)';
  return new Option('--threads <n>', description).argParser(positiveInteger);
}
