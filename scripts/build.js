import { build } from './compiler.js';

if (!build()) process.exitCode = 1;
