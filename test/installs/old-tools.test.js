import { expect, test } from 'vitest';
import { NPM_INSTALL, SLOW, TARBALL, expectWorking, readmeApp, readmePackages, succeed } from '../support/installed.js';
import { expectStockScripts, expectStockServes, moveWithTarball, stockReactApp } from '../support/stock-react-app.js';

test('the stock Create React App, with its lock file, installs, builds, serves and passes its test', SLOW, async () => {
  const app = await stockReactApp();
  await succeed(app, 'npm', [...NPM_INSTALL, '--package-lock-only']);
  const versionOf = (name) => JSON.parse(app.read('package-lock.json')).packages[`node_modules/${name}`].version;
  const before = ['react', 'eslint'].map(versionOf);

  expect(await moveWithTarball(app, 'webpack')).toBe('npm install');
  await succeed(app, 'npm', NPM_INSTALL);
  expect(['react', 'eslint'].map(versionOf)).toEqual(before);
  await expectStockScripts(app);
  await expectStockServes(app);
});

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
