import { test } from 'vitest';
import { NPM_INSTALL, SLOW, TARBALL, expectWorking, readmeApp, readmePackages, succeed } from '../support/installed.js';

test("the README's install works beside old tools that no part uses", SLOW, async () => {
  // This @swc/core takes the place at the top of node_modules, where terser-webpack-plugin looks.
  const app = await readmeApp({
    devDependencies: { eslint: '^8.57.0', 'sass-loader': '^10.5.0', '@swc/core': '1.3.30' },
  });
  await succeed(app, 'npm', [...NPM_INSTALL, '--package-lock-only']);
  await succeed(app, 'npm', [...NPM_INSTALL, TARBALL, ...readmePackages()]);
  await succeed(app, process.execPath, ['node_modules/webpack/bin/webpack.js']);
  await expectWorking(await app.open());
});
