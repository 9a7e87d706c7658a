import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const installs = ({ moduleId }) => Number(moduleId.includes('/test/package/'));

/** The slowest files go first, so that no worker is left to finish one alone. */
class InstallsFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => installs(b) - installs(a));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/pack.js',
    testTimeout: 120_000,
    hookTimeout: 600_000,
    sequence: { sequencer: InstallsFirst },
    maxWorkers: 2,
    expect: { poll: { timeout: 30_000, interval: 100 } },
    // The tests run the built package as Node loads it for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
