// Usage: node scripts/count-tests.js REPORT.json
// Prints the tests that passed in a Vitest report, then those that did not: a skipped test proves nothing.
import { readFileSync } from 'node:fs';

/** @type {{ testResults: { assertionResults: { status: string, fullName: string }[] }[] }} */
const report = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const tests = report.testResults.flatMap((file) => file.assertionResults);
const others = tests.filter((test) => test.status !== 'passed');
for (const { status, fullName } of others) console.error(`${status}: ${fullName}`);
console.log(`${tests.length - others.length} ${others.length}`);
