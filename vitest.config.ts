import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'e2e/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    // The default leaves a core free, which on two cores doubles the time.
    maxWorkers: '100%',
    // Loading every module again for each file takes longer than most files' tests do.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
