import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** As in a user's shell: the project's own tools, which npm puts on the path, would hide a missing install. */
function userEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(INIT_CWD|NODE_PATH|GIT_DIR|GIT_INDEX_FILE|GIT_WORK_TREE)$/.test(name),
  );
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')));
  return {
    ...Object.fromEntries(inherited),
    PATH: path.join(delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
}

/** Runs a program in the folder. Unless it exits with 0, this rejects with all that it printed. */
export async function run(
  folder: string,
  program: string,
  ...parameters: string[]
): Promise<{ stdout: string; stderr: string }> {
  try {
    return await promisify(execFile)(program, parameters, { cwd: folder, env: userEnvironment(), maxBuffer: 2 ** 26 });
  } catch (error) {
    const { message, stdout } = error as Error & { stdout?: string };
    throw new Error(`${message}\n${stdout ?? ''}`);
  }
}

export function makeFolder(): Promise<string> {
  return mkdtemp(join(tmpdir(), 'samelive-package-'));
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

/** Copies what a clone would hold if the working tree were committed. Builds happen there, never in the project. */
export async function copyWorkingTree(target: string): Promise<void> {
  const { stdout } = await run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0')) {
    if (file && existsSync(join(projectRoot, file))) await cp(join(projectRoot, file), join(target, file));
  }
}
