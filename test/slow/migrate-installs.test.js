// The move of the stock Create React App under each package manager.
import { expect, test } from 'vitest';
import { NPM_INSTALL, SLOW, succeed, tool } from '../support/installed.js';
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

test('under legacy-peer-deps, with a package that needs regeneratorRuntime', SLOW, async () => {
  const app = await stockReactApp({ 'react-table': '7.8.0' });
  app.write({
    '.npmrc': 'legacy-peer-deps=true\n',
    'src/index.js': `import { useAsyncDebounce } from 'react-table';\n${app.read('src/index.js')}
      function Probe() { useAsyncDebounce(() => (window.result = 'debounced'))(); return null; }
      ReactDOM.createRoot(document.createElement('div')).render(<Probe />);`,
  });
  await succeed(app, 'npm', [...NPM_INSTALL, '--package-lock-only']);
  await moveWithTarball(app, 'webpack');
  await succeed(app, 'npm', NPM_INSTALL);
  expect(await (await expectStockScripts(app)).result()).toBe('debounced');
});

test('under pnpm, to Rspack', SLOW, async () => {
  const [app, pnpm] = [await stockReactApp(), await tool('pnpm', '10', 'bin/pnpm.cjs')];
  await succeed(app, process.execPath, [pnpm, 'install', '--lockfile-only']);
  expect(await moveWithTarball(app, 'rspack')).toBe('pnpm install');
  await succeed(app, process.execPath, [pnpm, 'install']);
  await expectStockScripts(app);
});

test('under Yarn', SLOW, async () => {
  const app = (await stockReactApp()).write({ 'yarn.lock': '', '.yarnrc.yml': 'nodeLinker: node-modules\n' });
  const registry = (await succeed(app, 'npm', ['config', 'get', 'registry', '--silent'])).trim().replace(/\/$/, '');
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
    YARN_ENABLE_TELEMETRY: 'false',
  };
  const yarn = await tool('@yarnpkg/cli-dist', '4', 'bin/yarn.js');
  await succeed(app, process.execPath, [yarn, 'install', '--mode', 'update-lockfile'], env);
  expect(await moveWithTarball(app, 'webpack')).toBe('yarn install');
  await succeed(app, process.execPath, [yarn, 'install'], env);
  await expectStockScripts(app);
});
