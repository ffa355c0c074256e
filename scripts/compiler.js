import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { BUNDLED, bundle } from './bundler.js';
import { root } from './project.js';

const source = join(root, 'src');
const output = join(root, 'dist');
const stamp = join(output, '.fingerprint');

/**
 * @param {string} folder
 * @returns {string[]} every file below the folder, relative to it
 */
function filesIn(folder) {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()).sort();
}

/** A hash of everything that decides what the compiler and the bundler write. */
function fingerprint() {
  const hash = createHash('sha256');
  const sources = ['src', 'web'].flatMap((folder) => filesIn(join(root, folder)).map((name) => join(folder, name)));
  for (const file of ['tsconfig.json', 'package-lock.json', ...sources]) {
    hash.update(`\0${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

/** tsc never deletes. Emptying dist first would do, but would break a command that is running from it. */
function removeLeftovers() {
  for (const name of filesIn(output).filter((name) => !BUNDLED.includes(name))) {
    const origin = name.replace(/(?:\.d\.ts|\.js)(?:\.map)?$/, '.ts');
    if (!existsSync(join(source, origin))) rmSync(join(output, name), { force: true });
  }
}

/** @returns {string[]} the files that package.json names as commands */
function commands() {
  /** @type {{ bin: Record<string, string> }} */
  const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.values(bin).map((file) => join(root, file));
}

/** Whether dist was built, without errors, from the sources as they are now. */
export function isBuilt() {
  const products = [...commands(), ...BUNDLED.map((name) => join(output, name))];
  return products.every(existsSync) && existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint();
}

/** @returns {boolean} whether it succeeded */
export function build() {
  // Taken first, so that an edit made while the compiler runs leaves the build stale.
  const built = fingerprint();
  rmSync(stamp, { force: true });
  removeLeftovers();
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  const { status } = spawnSync(process.execPath, [compiler], { cwd: root, stdio: ['ignore', 2, 2] });
  for (const command of commands().filter(existsSync)) chmodSync(command, 0o755);
  const hasSucceeded = bundle() && status === 0;
  if (hasSucceeded) writeFileSync(stamp, built);
  return hasSucceeded;
}
