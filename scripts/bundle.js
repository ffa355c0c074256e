import { bundle } from './bundler.js';

if (!bundle()) process.exitCode = 1;
