import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { PEER_RANGES } from '../../dist/src/support/peer-ranges.js';
import { checkout, configFile, image, shellEnv, startServer } from '../support/index.js';
import {
  FIRST_SCREEN,
  LOWEST_NODE,
  NPM_INSTALL,
  SLOW,
  TARBALL,
  WEBPACK,
  emptyProject,
  expectBuildsAndServes,
  nodeOf,
  readmeApp,
  readmePackages,
  succeed,
  tool,
} from '../support/installed.js';

const { engines } = JSON.parse(checkout.read('package.json'));
const lowest = (range) => /[\d.]+/.exec(range)[0];

test("the README's first screen works as typed in an empty folder, and then on Rspack", SLOW, async () => {
  const app = emptyProject({
    'webpack.config.ts': FIRST_SCREEN.config,
    'src/index.js': `import './a.css'; window.result = 'shown';`,
    'src/a.css': 'body { background: url(./a.png) }',
    'src/a.png': await image(40),
  });
  const expectShown = async (page) =>
    expect([await page.result(), await page.backgroundWidth(), page.problems]).toEqual(['shown', 40, []]);
  for (const [packages, script, ...flags] of [
    [[TARBALL, ...FIRST_SCREEN.webpack], WEBPACK],
    [FIRST_SCREEN.rspack, 'node_modules/@rspack/cli/bin/rspack.js', '--config', 'webpack.config.ts'],
  ]) {
    await succeed(app, 'npm', [...NPM_INSTALL, '-D', ...packages]);
    await succeed(app, process.execPath, [script, 'build', ...flags]);
    await expectShown(await app.open());
    app.write({ dist: null });
    const args = [script, 'serve', ...flags, '--port', '0'];
    const server = await startServer(process.execPath, args, { cwd: app.dir, env: shellEnv() });
    await expectShown(await server.open());
    await server.stop();
  }
});

test('the README works from the tarball in a CommonJS project, and so does require()', SLOW, async () => {
  const app = await readmeApp({ type: 'commonjs' });
  await succeed(app, 'npm', [...NPM_INSTALL, TARBALL, ...readmePackages()]);
  await expectBuildsAndServes(app);

  app.write({
    dist: null,
    'old.config.js': `const { merge } = require('webpack-fragments');
      const { common, production } = require('webpack-fragments/presets');
      module.exports = merge(common({ html: { title: 'Required' } }), production());`,
  });
  await succeed(app, process.execPath, [WEBPACK, '--config', 'old.config.js']);
  expect(await (await app.open()).title()).toBe('Required');
});

test('with the lowest Node, webpack and dev server', SLOW, async () => {
  const app = await readmeApp();
  const versions = Object.fromEntries(
    ['webpack', 'webpack-dev-server'].map((name) => [name, lowest(PEER_RANGES[name])]),
  );
  await succeed(app, 'npm', [...NPM_INSTALL, TARBALL, ...readmePackages(versions)]);
  expect(engines.node).toContain(`^${LOWEST_NODE.replace(/\d+$/, '')}`);
  await expectBuildsAndServes(app, await nodeOf(LOWEST_NODE));

  app.write(configFile(`common({ loadScripts: { compiler: 'babel', threads: true } })`));
  await succeed(app, 'npm', [
    ...NPM_INSTALL,
    ...['core', 'preset-env', 'preset-react', 'preset-typescript'].map((name) => `@babel/${name}@7`),
  ]);
  expect((await app.node([WEBPACK, '--config', 'webpack.config.mjs'])).output).toContain('needs webpack 5.114');
});

test('with Node 24 and no tsx, the newest webpack, webpack-cli 8, dev server 6 and Babel 8', SLOW, async () => {
  const app = await readmeApp({ type: 'module' });
  const babel = ['core', 'preset-env', 'preset-react', 'preset-typescript'].map((name) => [`@babel/${name}`, '8']);
  const versions = {
    tsx: false,
    webpack: '5',
    'webpack-cli': '8',
    'webpack-dev-server': '6',
    ...Object.fromEntries(babel),
  };
  await succeed(app, 'npm', ['install', '--no-audit', TARBALL, ...readmePackages(versions)]);
  const config = app
    .read('webpack.config.ts')
    .replace('react()', "react(), loadScripts({ compiler: 'babel' }), manifest()");
  app.write({ 'webpack.config.ts': `import { loadScripts, manifest } from 'webpack-fragments';\n${config}` });
  const node = await nodeOf('24');
  await expectBuildsAndServes(app, node);
  expect(app.files(/./, 'node_modules/.cache').join()).toContain('babel');

  // Dev server 6 has no port until the first build is done, and a restart and the manifest must still name it.
  const dev = ['node_modules/webpack-fragments/dist/src/cli/main.js', 'dev', '--port', '0'];
  const server = await startServer(node, dev, { cwd: app.dir, env: shellEnv() });
  onTestFinished(() => server.stop('SIGTERM'));
  app.write({ 'webpack.config.ts': `${app.read('webpack.config.ts')}\n// An edit.` });
  const ports = () =>
    [...server.log().matchAll(/(?:Loopback|Local): +http:\/\/localhost:(\d+)/g)].map(([, port]) => port);
  await expect.poll(() => ports().length).toBe(2);
  expect(ports().map(Number)).toEqual([server.port, server.port]);
  expect(JSON.parse(app.read('dist/assets-manifest.json')).entrypoints.main.js).toContain(`${server.url}/main.js`);
  await server.stop('SIGTERM');

  // webpack-cli 8 passes over an installed tsx, so our command loads what Node alone cannot.
  await succeed(app, 'npm', [...NPM_INSTALL, 'tsx']);
  app.write({
    'title.ts': `export enum Title { Shop = 'Shop' }`,
    'webpack.config.ts': `import { common } from 'webpack-fragments/presets'; import { Title } from './title';
      export default common({ html: { title: Title.Shop } });`,
  });
  for (const type of ['module', 'commonjs']) {
    app.write({ dist: null, 'package.json': { ...JSON.parse(app.read('package.json')), type } });
    await succeed(app, node, [dev[0], 'build']);
    expect(await (await app.open()).title()).toBe('Shop');
  }
});

test('under pnpm without hoisting', SLOW, async () => {
  const app = (await readmeApp({ type: 'module' })).write({ '.npmrc': 'hoist=false\npublic-hoist-pattern=\n' });
  await succeed(app, process.execPath, [await tool('pnpm', '10', 'bin/pnpm.cjs'), 'add', TARBALL, ...readmePackages()]);
  expect(fs.existsSync(app.path('node_modules/.pnpm/node_modules/css-loader'))).toBe(false);
  await expectBuildsAndServes(app);
});

test("under Yarn Plug'n'Play", SLOW, async () => {
  const app = (await readmeApp({ type: 'module' })).write({ 'yarn.lock': '' });
  const registry = (await succeed(app, 'npm', ['config', 'get', 'registry', '--silent'])).trim().replace(/\/$/, '');
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_PNP_FALLBACK_MODE: 'none',
  };
  const yarn = await tool('@yarnpkg/cli-dist', '4', 'bin/yarn.js');
  await succeed(app, process.execPath, [yarn, 'add', `webpack-fragments@file:${TARBALL}`, ...readmePackages()], env);
  expect(fs.existsSync(app.path('.pnp.cjs'))).toBe(true);
  await expectBuildsAndServes(app, process.execPath, [yarn, 'webpack'], env);
});

test('an install for the presets is smaller than that of Encore', SLOW, async () => {
  const app = emptyProject({ 'package.json': {} });
  await succeed(app, 'npm', [...NPM_INSTALL, TARBALL, 'webpack', 'webpack-cli@7']);
  const stats = app.files(/./, 'node_modules').map((file) => fs.lstatSync(app.path('node_modules', file)));
  // esbuild's binary has two names, and takes its room once.
  const megabytes = stats.reduce((sum, { size, nlink }) => sum + size / nlink, 0) / 1e6;
  const count = Object.keys(JSON.parse(app.read('node_modules/.package-lock.json')).packages).length;
  console.log(`An install takes ${megabytes.toFixed(0)} MB and ${count} packages.`);
  expect(megabytes).toBeLessThan(131);
  expect(count).toBeLessThan(388);
});
