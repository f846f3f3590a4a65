import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The faults that take minutes to inject run with `npm run faults`.
    include:
      mode === 'faults'
        ? ['test/faults/*.test.ts', 'test/{fuzz,outages}.test.ts']
        : ['src/**/*.test.ts', 'test/{,console/}*.test.ts'],
    globalSetup: 'test/support/database-server.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // No module holds state, so test files can share what their worker has already loaded.
    isolate: false,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
  },
}));
