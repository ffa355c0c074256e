import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/package/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // Each file installs every dependency, perhaps with an empty npm cache.
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
