import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { REPO } from '../support/index.js';
import {
  NPM_INSTALL,
  SLOW,
  emptyProject,
  expectBuildsAndServes,
  readmeApp,
  readmePackages,
  succeed,
} from '../support/installed.js';

test('the README works from a git URL in an ES module project', SLOW, async () => {
  const origin = emptyProject();
  const filter = (file) => !/^(node_modules|dist|\.git|\.work)$/.test(path.basename(file));
  fs.cpSync(REPO, origin.dir, { recursive: true, filter });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'All']]) await succeed(origin, 'git', args);

  const app = await readmeApp({ type: 'module' });
  await succeed(app, 'npm', [...NPM_INSTALL, `git+${pathToFileURL(origin.dir)}`, ...readmePackages()]);
  await expectBuildsAndServes(app);
});
