import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './project.js';

/** What `bundle` writes, relative to dist. */
export const BUNDLED = [join('web', 'main.js'), join('web', 'main.css')];

/**
 * Bundles the browser code of web/ for the page to inline.
 * @returns {boolean} whether it succeeded
 */
export function bundle() {
  // Loaded late: the bootstrap imports this file before any dependency is installed.
  /** @type {typeof import('esbuild')} */
  const esbuild = createRequire(import.meta.url)('esbuild');
  try {
    esbuild.buildSync({
      absWorkingDir: root,
      entryPoints: ['web/main.ts', 'web/main.css'],
      outdir: 'dist/web',
      bundle: true,
      minify: true,
      format: 'iife',
      target: 'es2023',
      logLevel: 'warning',
      banner: {
        js: '/*! Includes d3-force, d3-quadtree, d3-dispatch and d3-timer: Copyright Mike Bostock, ISC licence. */',
      },
    });
    return true;
  } catch (error) {
    // esbuild has printed the errors that it found in the sources.
    if (error instanceof Error && 'errors' in error) return false;
    throw error;
  }
}
