import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: 'test/support/database-server.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // No module holds state, so test files can share what their worker has already loaded.
    isolate: false,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
  },
});
