import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { startFirefox } from '../support/firefox.js';
import { Project, REPO, host } from '../support/index.js';
import { SLOW, emptyProject, installWithTarball, succeed } from '../support/installed.js';

test('Turborepo restores the outputs, and rebuilds only what depends on an edit', SLOW, async () => {
  const repo = emptyProject();
  fs.cpSync(path.join(REPO, 'examples/monorepo'), repo.dir, { recursive: true });
  await installWithTarball(repo);
  const rebuilt = async () => {
    const output = await succeed(repo, 'npm', ['run', 'build'], {
      TURBO_TELEMETRY_DISABLED: '1',
      TURBO_NO_UPDATE_NOTIFIER: '1',
      TURBO_LOG_ORDER: 'stream',
    });
    return [...output.matchAll(/(\w+):build: cache miss/g)].map(([, name]) => name).toSorted();
  };
  const shop = new Project(repo.path('apps/shop'));
  await succeed(repo, 'git', ['init']);
  expect(await rebuilt()).toEqual(['admin', 'shop']);

  const built = shop.snapshot();
  const visit = await startFirefox();
  for (const app of [shop, new Project(repo.path('apps/admin'))])
    expect(await visit((await host(app.path('dist'))).url)).toEqual({
      text: expect.stringMatching(/\w/),
      problems: [],
    });
  shop.write({ dist: null });
  expect([await rebuilt(), shop.snapshot()]).toEqual([[], built]);

  shop.write({ 'src/index.ts': shop.read('src/index.ts').replace('Shop', 'Sale') });
  expect([await rebuilt(), await (await shop.open()).textContent('h1')]).toEqual([['shop'], 'Sale']);

  repo.write({
    'packages/build-config/index.js': repo.read('packages/build-config/index.js').replace('100 kB', '90 kB'),
  });
  expect(await rebuilt()).toEqual(['admin', 'shop']);
});
