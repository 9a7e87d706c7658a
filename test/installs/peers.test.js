// A peer's range is a promise. One project that uses every peer is built with each end of each range.
import semver from 'semver';
import { expect, test } from 'vitest';
import { PEER_RANGES } from '../../dist/src/support/peer-ranges.js';
import { REACT_APP, RED, configFile, image, shellEnv, startServer, svg } from '../support/index.js';
import { LOWEST_NODE, SLOW, TARBALL, emptyProject, nodeOf, succeed, tool } from '../support/installed.js';

const ENDS = {
  // webpack-cli is no peer. These are the oldest that `migrate` keeps, and the newest that the README names.
  lowest: { pick: (range) => semver.minVersion(range).version, node: LOWEST_NODE, cli: '5.1.0' },
  newest: { pick: (range) => range.split('||').at(-1).trim(), node: '24', cli: '8' },
};
const WEBPACK = 'node_modules/webpack/bin/webpack.js';
const RSPACK = ['node_modules/@rspack/cli/bin/rspack.js', '--config', 'webpack.config.mjs'];

const FILES = {
  'package.json': { name: 'app', type: 'module' },
  'tsconfig.json': {
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      types: [],
      target: 'es2022',
      module: 'esnext',
      moduleResolution: 'bundler',
    },
    include: ['src/typed.ts', 'src/types.ts'],
  },
  'eslint.config.js': `export default [{ rules: { 'no-debugger': 'error' } }];`,
  ...REACT_APP,
  'src/index.tsx': `${REACT_APP['src/index.tsx']} import './rest.js';`,
  'src/rest.js': `import { createApp } from 'vue'; import Card from './Card.vue'; import greet from './a.hbs'; import webp from './a.png?as=webp';
    import icon from './a.svg?url'; import './a.scss'; import './a.less'; import './a.styl'; import './typed'; import './flow'; import { basename } from 'node:path'; import { mount } from 'svelte'; import Note from './Note.svelte';
    createApp(Card).mount('#app'); mount(Note, { target: document.body }); window.result = [greet({ name: basename('/a/you') }), [1, 2].toReversed()[0], webp, icon];`,
  'src/typed.ts': 'export const count: number = 1;',
  'src/Card.vue': '<script setup lang="ts">const n: number = 2;</script><template><p>{{ n }}</p></template>',
  'src/flow.js': `// @flow\nimport same from './same.macro.cjs'; export const a: number = same(1);`,
  'src/same.macro.cjs': `module.exports = require('babel-plugin-macros').createMacro(({ references }) => references.default.forEach(({ parentPath: call }) => call.replaceWith(call.node.arguments[0])));`,
  'src/Note.svelte':
    '<script lang="ts">let n: number = $state(3);</script><i>{n}</i><style lang="scss">i { color: red }</style>',
  'jest.config.js': `import { jestConfig } from 'webpack-fragments/jest'; export default jestConfig();`,
  'vitest.config.js': `import { vitestPlugin } from 'webpack-fragments/vitest'; export default { plugins: [vitestPlugin()], test: { globals: true } };`,
  'src/typed.test.js': `import { count } from '@src/typed'; import './a.scss'; test('follows the config', () => expect(count).toBe(1));`,
  'src/a.hbs': 'Hi {{name}}',
  'src/a.scss': '$c: red; body { color: $c; background: url(./a.png) }',
  'src/a.less': '@a: 1px; body { top: @a }',
  'src/a.styl': 'body\n  left 2px',
  'src/a.png': await image(50),
  'src/a.svg': svg(7),
  ...configFile(`({ compiler = 'swc', checker = 'tsc' }, argv) => byMode({
    common: merge(common({ loadScripts: { compiler, polyfills: 'usage', macros: true, flow: true } }), react({ styling: compiler === 'swc' ? 'styled-components' : undefined }), vue(), svelte(), loadSass(), loadLess(), loadStylus(),
      loadHandlebars(), nodePolyfills(), alias({ '@src': './src' }), optimizeImages(), typeCheck({ checker }), lint({ files: 'src/rest.js' })),
    development: development(),
    production: merge(production(), analyze(), serviceWorker()),
  })(argv.env, argv)`),
};

async function expectWorking(page) {
  const [greeting, first, ...images] = await page.result();
  const styles = await Promise.all(['color', 'top', 'left'].map((name) => page.style(name)));
  expect([
    greeting,
    first,
    await Promise.all(images.map(page.imageWidth)),
    styles,
    await page.backgroundWidth(),
  ]).toEqual(['Hi you', 2, [50, 7], [RED, '1px', '2px'], 50]);
  expect([
    await page.textContent('button'),
    await page.textContent('p'),
    await page.style('color', 'i'),
    page.problems,
  ]).toEqual(['first 0', '2', RED, []]);
}

test.each(Object.keys(ENDS))('the %s version of every peer builds and serves', SLOW, async (end) => {
  const { pick, node: version, cli } = ENDS[end];
  const app = emptyProject(FILES);
  const node = await nodeOf(version);
  const peers = Object.entries(PEER_RANGES).map(([name, range]) => `${name}@${pick(range)}`);
  const others = [
    `webpack-cli@${cli}`,
    'react',
    'react-dom',
    ...(end === 'newest' ? ['babel-plugin-polyfill-corejs3'] : []),
  ];
  // The peers' ranges for each other are not ours to test, and npm would search for ever to satisfy them.
  const pnpm = await tool('pnpm', '10', 'bin/pnpm.cjs');
  const install = (...specs) => succeed(app, node, [pnpm, 'add', '--prefer-offline', ...specs]);
  await install(TARBALL, ...peers, ...others);
  for (const command of [[WEBPACK], RSPACK]) {
    await succeed(app, node, command);
    await expectWorking(await app.open());
  }
  for (const runner of [['node_modules/jest/bin/jest.js'], ['node_modules/vitest/vitest.mjs', 'run']])
    expect(await succeed(app, node, runner, { NO_COLOR: '1' })).toMatch(/Tests:? +1 passed/);
  const onRspack = await startServer(node, [RSPACK[0], 'serve', ...RSPACK.slice(1), '--port', '0'], {
    cwd: app.dir,
    env: shellEnv(),
  });
  await expectWorking(await onRspack.open());
  await onRspack.stop();

  const server = await startServer(node, [WEBPACK, 'serve', '--port', '0'], { cwd: app.dir, env: shellEnv() });
  const page = await server.open();
  await expectWorking(page);
  await page.click('button');
  app.write({ 'src/App.tsx': app.read('src/App.tsx').replace('first', 'second') });
  await expect.poll(() => page.textContent('button')).toBe('second 1');
  // No module imports this file, so the error must reach the page without a reload.
  app.write({ 'src/types.ts': 'export type A = Missing;' });
  await expect.poll(page.overlay).toContain('TS2304');
  app.write({ 'src/types.ts': null, 'src/typed.ts': `export const count: number = 'one';` });
  await expect.poll(page.overlay).toContain('TS2322');
  await expect.poll((await server.open()).overlay).toContain('TS2322');
  app.write({ 'src/typed.ts': FILES['src/typed.ts'], 'src/App.tsx': FILES['src/App.tsx'] });
  await expect.poll(page.overlay).toBe('');
  expect(server.log()).not.toMatch(/deprecat/i);
  await server.stop();

  // The other compilers: sass in place of sass-embedded, Babel, and vue-tsc, which needs a TypeScript with an API.
  const { 'sass-embedded': _, ...dependencies } = JSON.parse(app.read('package.json')).dependencies;
  app.write({ 'package.json': { ...FILES['package.json'], dependencies } });
  if (end === 'newest') await install('typescript@6');
  await succeed(app, node, [WEBPACK, '--env', 'compiler=babel', '--env', 'checker=vue-tsc']);
  await expectWorking(await app.open());
});
