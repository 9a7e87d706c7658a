import { expect, test } from 'vitest';
import {
  byMode,
  devServer,
  html,
  loadCss,
  loadImages,
  loadSass,
  loadScripts,
  sizeBudget,
  vendorDll,
} from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { byEngine, configFile, project } from '../support/index.js';

test.each([
  [
    () => loadImages({ inlineLimt: 1 }),
    /^loadImages\(\): option "inlineLimt" is unknown. Did you mean "inlineLimit"\?/,
  ],
  [() => loadScripts({ compiler: 'tsc' }), /"compiler" must be "auto" or "swc" or "babel", not "tsc"/],
  [() => devServer({ port: '80' }), /devServer\(\): option "port" must be number/],
  [
    () => devServer({ proxy: { '/a': { target: 'http://localhost:1', rewrit: '' } } }),
    /"proxy.\/a.rewrit" is unknown. Did you mean "rewrite"/,
  ],
  [() => devServer({ proxy: { '/a': 'localhost:3000' } }), /must be a URL/],
  [() => sizeBudget({ initial: '150' }), /must be a size such as "150 kB"/],
  [() => html('Shop'), /html\(\): takes an object of options, not "Shop".\nWrite html\(\{ title/],
  [() => vendorDll(), /"packages" is missing/],
  [() => common({ title: 'Shop' }), /common\(\{ html: \{ title/],
  [() => production({ minifyJS: false }), /Did you mean "minifyJs"/],
  [() => byMode({ prod: {} }), /"prod" is unknown.*"production"/],
  [() => byMode({ common }), /Call it: common\(\)/],
])('%#: a wrong option', (make, message) => expect(make).toThrow(message));

test('a part or preset that is used without being called', async () => {
  await expect(project().build(common(), loadSass)).rejects.toThrow(/Call it: loadSass\(\)/);
  await expect(project().build(common, loadSass())).rejects.toThrow(/Call it: common\(\)/);
});

test('a fragment in the list of plugins', async () => {
  await expect(project().build(common(), { plugins: [html()] })).rejects.toThrow(
    byEngine(/configuration\.plugins\[\d+\] misses the property 'apply'/, /apply is not a function/),
  );
});

test.each([
  [{}, 'npm install -D stylus stylus-loader'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm add -D stylus stylus-loader'],
  [{ 'package.json': { packageManager: 'yarn@4.0.0' } }, 'yarn add -D stylus stylus-loader'],
])('%#: a missing package', async (files, command) => {
  const { output } = await project({ ...files, ...configFile('loadStylus()') }, { bare: true }).cli();
  expect(output).toContain(
    `loadStylus(): stylus and stylus-loader are not installed in this project.\nRun: ${command}`,
  );
  expect(output).not.toContain('    at ');
});

test('a file that nothing handles', async () => {
  const expected = {
    scss: 'loadSass',
    less: 'loadLess',
    styl: 'loadStylus',
    png: 'loadImages',
    woff2: 'loadFonts',
    mp4: 'loadMedia',
    csv: 'loadData',
    yaml: 'loadData',
    md: 'loadMarkdown',
    hbs: 'loadHandlebars',
    vue: 'vue',
    tsx: 'loadScripts',
    'svg?react': 'react',
  };
  const names = Object.keys(expected);
  const app = project({
    'src/index.js': names.map((name) => `import './a.${name}';`).join(''),
    ...Object.fromEntries(names.map((name) => [`src/a.${name.split('?')[0]}`, 'a'])),
  });
  const { message } = await app.build(loadCss()).catch((error) => error);
  const errors = message.split(/ERROR\S* in /);
  for (const name of names)
    expect(
      errors.find((error) => error.startsWith(`./src/a.${name}`)),
      message,
    ).toContain(`Add ${expected[name]}()`);
});

test('a project without an entry', async () => {
  await expect(project().build(common())).rejects.toThrow(/no src\/index\.ts[^]*"entry"/);
});

test.each([
  ['1.65.1', 'sass-embedded@1'],
  ['9.0.0', 'sass-embedded@2'],
])('a peer at version %s gets one error, with its range and the command', async (version, spec) => {
  const app = project({
    'package.json': { devDependencies: { 'sass-embedded': version } },
    'node_modules/sass-embedded/package.json': { name: 'sass-embedded', version },
    'src/index.js': `import './a.scss'; import './b.scss';`,
  });
  await expect(app.build(loadSass())).rejects.toThrow(
    new RegExp(
      `^loadSass\\(\\): sass-embedded ${version} is installed, but \\^1.* is needed.\nRun: npm install -D ${spec}$`,
    ),
  );
});
