import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>} the packages of a lockfile, by folder
 */
function readPackages(file) {
  return JSON.parse(readFileSync(file, 'utf8')).packages;
}

/** Whether node_modules holds what the lockfile asks for. Versions are compared, since a checkout changes file times. */
export function isInstalled() {
  // npm writes this record last, so an interrupted install has none.
  const record = join(root, 'node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readPackages(record);
  return Object.entries(readPackages(join(root, 'package-lock.json'))).every(([folder, wanted]) => {
    if (folder === '') return true;
    return folder in installed ? installed[folder].version === wanted.version : wanted.optional;
  });
}

/** @returns {boolean} whether it succeeded */
export function install() {
  // npm is a batch file on Windows, hence the shell. Its output goes to stderr to leave stdout to the results.
  const command = 'npm ci --include=dev --no-audit --no-fund';
  return spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}
