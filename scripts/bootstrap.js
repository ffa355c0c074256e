// Installs and builds what is missing or stale. It runs before any dependency exists, so it is plain JavaScript.
import { build, isBuilt } from './compiler.js';
import { install, isInstalled } from './dependencies.js';

if (!isInstalled()) {
  console.error('Installing dependencies…');
  if (!install()) process.exit(1);
}
if (!isBuilt()) {
  console.error('Building…');
  if (!build()) process.exit(1);
}
