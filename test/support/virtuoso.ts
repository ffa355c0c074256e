import { describe, it } from 'vitest';
import { hasVirtuoso, VIRTUOSO_MISSING } from '../../bench/support/virtuoso.js';

export { hasVirtuoso, startVirtuoso, type Virtuoso } from '../../bench/support/virtuoso.js';

/** `describe` for tests that need Virtuoso. Without it they are skipped, except under CI, where that is a failure. */
export function describeWithVirtuoso(name: string, body: () => void): void {
  if (hasVirtuoso()) {
    describe(name, body);
  } else if (process.env.CI) {
    it(name, () => {
      throw new Error(VIRTUOSO_MISSING);
    });
  } else {
    console.warn(`Skipping "${name}": ${VIRTUOSO_MISSING}`);
    describe.skip(name, body);
  }
}
