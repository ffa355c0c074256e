import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** npm's own name for each proxy variable: the tests that install the package still have to reach a registry. */
const NPM_SETTINGS: Record<string, string> = {
  http_proxy: 'npm_config_proxy',
  https_proxy: 'npm_config_https_proxy',
  no_proxy: 'npm_config_noproxy',
};

/** Keeps the tests, and the commands they start, away from the user's cache and proxy. */
export default function setup(): () => void {
  for (const name of Object.keys(process.env).filter((name) => /^(https?|all|no)_proxy$/i.test(name))) {
    const setting = NPM_SETTINGS[name.toLowerCase()];
    if (setting) process.env[setting] ??= process.env[name];
    delete process.env[name];
  }
  const cache = mkdtempSync(join(tmpdir(), 'samelive-test-cache-'));
  process.env.XDG_CACHE_HOME = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
