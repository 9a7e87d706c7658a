import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 120_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 30_000, interval: 100 } },
    // The tests run the built package as Node loads it for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
