import { defineConfig } from 'vitest/config';

const shared = {
  // The files of one worker share its loaded bundler and its browser.
  isolate: false,
  testTimeout: 120_000,
  hookTimeout: 600_000,
  expect: { poll: { timeout: 30_000, interval: 100 } },
  // The tests run the built package as Node loads it for a user.
  server: { deps: { external: [/[\\/]dist[\\/]/] } },
};

// These start a process for nearly every build, which takes most of their time.
const LONG = [
  'test/{cli,docs,presets,testing,parts/speed}/**/*.test.js',
  'test/{examples,ssr}.test.js',
  'test/parts/output/clean-output.test.js',
  'test/parts/serve/dev-server.test.js',
  'test/parts/styles/hot-*.test.js',
  'test/parts/scripts/frameworks.test.js',
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...shared,
          name: 'webpack',
          include: ['test/**/*.test.js'],
          exclude: ['test/{installs,slow,windows}/**', ...LONG],
        },
      },
      { test: { ...shared, name: 'long', include: LONG } },
      // The tests of both projects again, but for those that no bundler runs.
      {
        test: {
          ...shared,
          name: 'rspack',
          env: { TEST_ENGINE: 'rspack' },
          include: ['test/**/*.test.js'],
          exclude: [
            'test/{installs,slow,windows,package,engine/webpack}/**',
            'test/layout.test.js',
            'test/engine/switching.test.js',
          ],
        },
      },
      // Each generator runs both bundlers itself.
      { test: { ...shared, name: 'fuzz', include: ['test/fuzz/*.fuzz.js'] } },
      // Only these pack the package and need the registry.
      ...['installs', 'slow'].map((name) => ({
        test: { ...shared, name, include: [`test/${name}/*.test.js`], globalSetup: 'test/support/pack.js' },
      })),
      {
        test: {
          ...shared,
          name: 'windows',
          include: ['test/windows/*.test.js'],
          testTimeout: 240_000,
          globalSetup: ['test/support/pack.js', 'test/windows/install.js'],
        },
      },
    ],
  },
});
