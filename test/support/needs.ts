import { describe, it } from 'vitest';

/** `describe` for tests that need a program. Without it they are skipped, except under CI, where that is a failure. */
export function describeNeeding(isPresent: boolean, missing: string, name: string, body: () => void): void {
  if (isPresent) {
    describe(name, body);
  } else if (process.env.CI) {
    it(name, () => {
      throw new Error(missing);
    });
  } else {
    console.warn(`Skipping "${name}": ${missing}`);
    describe.skip(name, body);
  }
}
