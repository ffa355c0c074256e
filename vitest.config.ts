import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These install the package and are slow: `npm run test:package`.
    exclude: ['test/package/**'],
    globalSetup: ['test/support/global-setup.ts'],
    // Many tests start the command or a server, and a small machine runs them slowly.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
