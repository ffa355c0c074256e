import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../src/util/installation.js';
import { withTemporaryFolder } from './benchmark.js';

export interface CommandRun {
  stdout: string;
  stderr: string;
  /** `null` if a signal ended the command. */
  exitCode: number | null;
  /** Wall time, start-up included. */
  seconds: number;
  /** The largest resident set size; `undefined` if the command was killed before it could tell. */
  peakMemoryBytes: number | undefined;
  /** The processor time of all its threads, where it could tell. */
  cpuSeconds?: number;
}

export interface CommandOptions {
  /** The command's XDG_CACHE_HOME. Default: an empty folder, so that nothing is remembered from another run. */
  cacheHome?: string;
  /** Kills the command after this long. Default: never. */
  limitSeconds?: number;
  /** A file to give as standard input. */
  input?: string;
  onStart?: (command: ChildProcess) => void;
}

const MEMORY_REPORTER = new URL('./report-memory.js', import.meta.url).href;

/** Runs the built command, and measures it. */
export function runCommand(parameters: string[], options?: CommandOptions): Promise<CommandRun> {
  return runScript(packagePath('dist', 'cli', 'main.js'), parameters, options);
}

/** Runs a JavaScript file in a process of its own, with no proxy, and measures it. */
export function runScript(
  script: string,
  parameters: string[],
  { cacheHome, limitSeconds = 0, input, onStart }: CommandOptions = {},
): Promise<CommandRun> {
  return withTemporaryFolder(async (folder) => {
    const memoryFile = join(folder, 'peak-memory');
    const cpuFile = join(folder, 'cpu-seconds');
    const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)));
    const env = {
      ...inherited,
      XDG_CACHE_HOME: cacheHome ?? folder,
      PEAK_MEMORY_FILE: memoryFile,
      CPU_TIME_FILE: cpuFile,
    };
    const start = performance.now();
    const command = spawn(process.execPath, ['--import', MEMORY_REPORTER, script, ...parameters], {
      env,
      stdio: 'pipe',
      timeout: limitSeconds * 1000,
      killSignal: 'SIGKILL',
    });
    // A command that fails stops reading, and says why itself.
    command.stdin.on('error', () => {});
    if (input === undefined) command.stdin.end();
    else createReadStream(input).pipe(command.stdin);
    onStart?.(command);
    const [stdout, stderr] = await Promise.all([text(command.stdout), text(command.stderr), once(command, 'close')]);
    const seconds = (performance.now() - start) / 1000;
    const [peakMemoryBytes, cpuSeconds] = [memoryFile, cpuFile].map((file) =>
      existsSync(file) ? Number(readFileSync(file, 'utf8')) : undefined,
    );
    return { stdout, stderr, exitCode: command.exitCode, seconds, peakMemoryBytes, cpuSeconds };
  });
}

/** Why the run failed, or `undefined` if it did not. */
export function failureOf({ exitCode, stderr }: CommandRun): string | undefined {
  if (exitCode === 0) return undefined;
  const ending = exitCode === null ? 'was killed' : `exited with ${exitCode}`;
  return `the command ${ending}\n${stderr.trimEnd().split('\n').slice(-20).join('\n')}`;
}
