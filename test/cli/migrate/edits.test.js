// What the move of a hand-written config writes, and what it leaves as it is.
import http from 'node:http';
import { describe, expect, test } from 'vitest';
import { packageChanges } from '../../../dist/src/cli/migrate/package-changes.js';
import { NothingToMove, Plan } from '../../../dist/src/cli/migrate/plan.js';
import { findConfigFiles } from '../../../dist/src/cli/migrate/webpack/find-configs.js';
import { fromWebpack } from '../../../dist/src/cli/migrate/webpack/from-webpack.js';
import { ENGINE, SAVED_AS, byEngine, dependency, listen, project } from '../../support/index.js';
import { everything, migrate, move, runScript } from './moving.js';

const BABEL = `{ test: /\\.js$/, exclude: /node_modules/, use: 'babel-loader' }`;
const CSS = `{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }`;
const withRules = (rules, rest = '') => `module.exports = { module: { rules: [${rules}] }, ${rest} };`;

/** The plan for a config, with the config's new text; none where nothing moves. */
async function planFor(config, files = {}, engine = 'webpack') {
  const app = project({ 'webpack.config.js': config, ...files }, { bare: true });
  const plan = new Plan(app.dir, engine);
  try {
    await fromWebpack(plan, findConfigFiles(plan));
  } catch (error) {
    if (!(error instanceof NothingToMove)) throw error;
  }
  return { plan, text: plan.edits.get(app.path('webpack.config.js')) };
}

test.each([
  ['CSS modules for all files', withRules(`{ test: /\\.css$/, use: ['style-loader', 'css-loader?modules'] }`)],
  ['a computed option', withRules(`{ test: /\\.css$/, use: ['style-loader', { loader: 'css-loader', options }] }`)],
  ['a PostCSS config that the chain did not run', withRules(CSS), { 'postcss.config.js': '' }],
  ['a url() from the root', withRules(CSS), { 'src/a.css': 'a { background: url(/a.png) }' }],
  [
    'Sass in a .css file',
    withRules(`{ test: /\\.s?css$/, use: ['style-loader', 'css-loader', 'sass-loader'] }`),
    { 'src/a.css': '$a: 1;' },
  ],
  [
    'Less 3',
    withRules(`{ test: /\\.less$/, use: ['style-loader', 'css-loader', 'less-loader'] }`),
    { 'package.json': { devDependencies: { less: '^3.0.0' } } },
  ],
  ['a second rule for the same files', withRules(`${BABEL}, { test: /\\.js$/, use: 'strip-loader' }`)],
  [
    'a rule that is pushed later',
    `${withRules(BABEL)} module.exports.module.rules.push({ test: /\\.js$/, use: 'strip-loader' });`,
  ],
  ['a rule for all files', withRules(`${BABEL}, { use: 'stamp-loader' }`)],
  [
    'packages that are compiled',
    withRules(`{ test: /\\.js$/, exclude: /node_modules\\/(?!kit)/, use: 'babel-loader' }`),
  ],
  [
    'a script that is left out',
    withRules(`{ test: /\\.js$/, include: __dirname + '/src/app', use: 'babel-loader' }`),
    { 'src/app/a.js': '', 'src/vendor.js': '' },
  ],
  [
    'a Babel plugin in the rule',
    withRules(`{ test: /\\.js$/, loader: 'babel-loader', options: { plugins: ['lodash'] } }`),
  ],
  [
    'a Babel config that follows NODE_ENV',
    withRules(BABEL),
    { '.babelrc': { env: { production: { plugins: ['x'] } } } },
  ],
  ['an ES5 target', withRules(BABEL, `target: ['web', 'es5']`)],
  ['a.js beside a.jsx', withRules(BABEL), { 'src/a.js': '', 'src/a.jsx': '' }],
  [
    'declaration files',
    withRules(`{ test: /\\.ts$/, use: 'ts-loader?transpileOnly' }`),
    { 'tsconfig.json': { compilerOptions: { declaration: true } } },
  ],
  ['Vue 2', withRules(`${BABEL}, ${CSS}, { test: /\\.vue$/, loader: 'vue-loader' }`)],
  [
    'require().default',
    withRules(`${CSS}, { test: /\\.png$/, use: 'file-loader' }`),
    { 'src/a.js': `require('./a.png').default` },
  ],
  [
    'an inline loader',
    withRules(`{ test: /\\.png$/, type: 'asset/resource' }`),
    { 'src/a.js': `import 'raw-loader!./a.svg';` },
  ],
  [
    'code as a defined value',
    `const { DefinePlugin } = require('webpack'); module.exports = { plugins: [new DefinePlugin({ A: 'a + 1' })] };`,
  ],
  [
    'a script that reads a rule',
    withRules(BABEL),
    { 'karma.conf.js': `require('./webpack.config').module.rules[0].use = 'x';` },
  ],
  [
    'a spread that drops the plugins',
    `const base = { module: { rules: [${BABEL}] } }; module.exports = { ...base, plugins: [] };`,
  ],
  ['a function of a package', `module.exports = require('measure').wrap({ module: { rules: [${BABEL}] } });`],
  [
    'a rule in a file whose name is computed',
    `module.exports = (env) => require('webpack-merge').merge({ module: { rules: [${BABEL}] } }, require('./parts/' + env.part));`,
    { 'parts/a.js': withRules(`{ test: /\\.js$/, use: 'strip-loader' }`) },
  ],
  [
    'a list of loaders that grows',
    `const use = ['style-loader', 'css-loader']; use.push('rtl-loader'); ${withRules('{ test: /\\.css$/, use }')}`,
  ],
  ['the config of a package', `module.exports = require('encore').getConfig();`],
])('nothing is replaced where a part would differ: %s', async (_, config, files) => {
  expect((await planFor(config, files)).text).toBeUndefined();
});

test.each([
  [
    withRules(`{ test: /\\.tsx?$/, use: 'ts-loader' }`),
    'merge(loadScripts(), typeCheck(), {',
    {
      'tsconfig.json': { compilerOptions: { target: 'es2020' } },
      'package.json': { devDependencies: { typescript: '^5.1.0' } },
    },
  ],
  [
    withRules(`{ test: /\\.(png|woff2?)$/, loader: 'url-loader?limit=100' }`),
    'loadImages({ inlineLimit: 100 }), loadFonts({ inlineLimit: 100 })',
  ],
  [
    withRules(
      `${CSS}, { test: /\\.png$/, loader: 'file-loader', options: { name: '[name].[ext]', outputPath: 'img' } }`,
    ),
    `{ test: /\\.png$/, type: 'asset/resource', generator: { filename: 'img/[name][ext]' } }`,
  ],
  [
    `const merge = 1, loadCss = 2; ${withRules(CSS)}`,
    "const { loadCss: loadCssPart, merge: mergeParts } = require('webpack-fragments');",
  ],
  [
    `const { VueLoaderPlugin } = require('vue-loader'); ${withRules(`{ test: /\\.vue$/, loader: 'vue-loader' }`, 'plugins: [new VueLoaderPlugin()]')}`,
    '= merge(vue(), {  });',
    { 'package.json': { dependencies: { vue: '^3.2.0' } } },
  ],
  [
    `const Copy = require('copy-webpack-plugin'); module.exports = { plugins: [new Copy({ patterns: [{ from: 'img', to: 'a/img' }] })] };`,
    "copyFiles({ from: 'img', to: 'a/img' })",
    { 'img/a.txt': '' },
  ],
  [
    `const base = { module: { rules: [${BABEL}] } }; module.exports = { ...base, plugins: [...base.plugins] };`,
    'base = merge(loadScripts(), {',
  ],
  [
    `module.exports = async function () { const config = { module: { rules: [\n  // Scripts\n  ${BABEL},\n] } }; config.plugins.push(1); return config; };`,
    'merge(loadScripts(), { module: { rules: [\n  // Scripts\n] } })',
  ],
  [
    `const Text = require('extract-text-webpack-plugin'); ${withRules(`{ test: /\\.css$/, use: Text.extract({ fallback: 'style-loader', use: 'css-loader' }) }`, "plugins: [new Text('a.css')]")}`,
    "loadCss(), extractCss({ filename: 'a.css' })",
  ],
  [
    `const rule = ${CSS};\nconst rules = [rule, ${BABEL}];\nmodule.exports = { module: { rules } };`,
    'const rules = [];\nmodule.exports = merge(loadScripts(), loadCss(), { module: { rules } });',
  ],
  [
    `const Extract = require('mini-css-extract-plugin');\nconst isLive = process.env.LIVE;\nconst first = isLive ? Extract.loader : 'style-loader';\n${withRules(`{ test: /\\.css$/, use: [first, 'css-loader'] }`, 'plugins: [new Extract()]')}`,
    "const isLive = process.env.LIVE;\nmodule.exports = merge(loadCss(), isLive ? extractCss({ filename: '[name].css' }) : {}, {",
  ],
  [
    `const limits = { image: 9 }; ${withRules(`{ test: /\\.png$/, type: 'asset', parser: { dataUrlCondition: { maxSize: limits.image } } }`)}`,
    'inlineLimit: limits.image',
  ],
  [
    `const { merge } = require('webpack-merge'); module.exports = (env) => merge({ module: { rules: [${BABEL}] } }, require(\`./parts/\${env.part}\`));`,
    'merge(loadScripts(), {',
    { 'parts/a.js': withRules(CSS) },
  ],
])('%s gives %s', async (config, expected, files) => {
  expect((await planFor(config, files)).text).toContain(expected);
});

test.each([
  ['^7.0.0', '^4.15.0', /^\^5\./],
  ['^8.0.0', '^4.15.0', /^\^6\./],
  ['^8.0.0', '^6.3.0', /^\^6\.3\.0$/],
])('webpack-cli %s with dev server %s gets one that it starts', async (cli, server, expected) => {
  const devDependencies = { webpack: '^5.113.0', 'webpack-cli': cli, 'webpack-dev-server': server };
  const { plan } = await planFor(withRules(CSS), { 'package.json': { devDependencies } });
  const after = { ...devDependencies, ...Object.fromEntries(packageChanges(plan).map(([, ...entry]) => entry)) };
  expect([after['webpack-cli'], after['webpack-dev-server']]).toEqual([cli, expect.stringMatching(expected)]);
});

describe('from webpack 4', () => {
  const json = (scripts) => ({
    'package.json': {
      scripts,
      devDependencies: {
        webpack: '^4.46.0',
        'webpack-cli': '^3.3.0',
        'webpack-dev-server': '^3.11.0',
        'html-webpack-plugin': '^3.2.0',
        'uglifyjs-webpack-plugin': '2',
        'upper-loader': '1',
      },
    },
  });

  test('old keys and flags are rewritten, so that it builds and serves', async () => {
    const api = await listen(http.createServer((request, response) => response.end(`proxied ${request.url}`)));
    const app = project({
      ...json({
        build: 'webpack -p --env live --colors --display-modules',
        start: 'webpack-dev-server --inline --hot',
      }),
      ...dependency('upper-loader', {
        'package.json': { name: 'upper-loader', peerDependencies: { webpack: '^4.0.0' } },
        'index.js': `module.exports = (text) => 'export default ' + JSON.stringify(text.toUpperCase());`,
      }),
      'assets/a.txt': 'static',
      'src/a.word': 'a',
      'src/index.js': `import word from './a.word'; window.result = [word, document.title];`,
      'webpack.config.js': `const webpack = require('webpack');
const Html = require('html-webpack-plugin');
const Uglify = require('uglifyjs-webpack-plugin');
module.exports = env => ({
  mode: 'development',
  devtool: '#cheap-module-eval-source-map',
  output: { filename: '[name].[contentHash].js', jsonpFunction: 'shop', futureEmitAssets: true },
  optimization: { namedModules: true, noEmitOnErrors: true, minimizer: [new Uglify({ cache: true, sourceMap: true, uglifyOptions: {} })] },
  node: { fs: 'empty', Buffer: false },
  resolve: { extensions: ['', '.js'] },
  module: { rules: [${BABEL}, { test: /\\.word$/, loaders: ['upper-loader'] }] },
  plugins: [new webpack.NamedModulesPlugin(), new webpack.IgnorePlugin(/^\\.\\/locale$/, /moment$/), new Html({ title: env || 'none' })],
  devServer: {
    contentBase: './assets', inline: true, overlay: true, clientLogLevel: 'warning', stats: 'minimal', disableHostCheck: true, https: false,
    proxy: { '/api/*': { target: '${api.origin}', pathRewrite: { '^/api': '' } }, '/plain': '${api.origin}' },
    before(app) { app.use('/hook', (request, response) => response.end('hooked')); },
  },
});`,
    });
    const { json: next } = await move(app);
    await runScript(app, 'build');
    expect(await (await app.open()).result()).toEqual(['A', 'live']);
    expect(next.scripts.start).toBe(
      byEngine('webpack-dev-server --hot', 'rspack serve --config webpack.config.js --hot'),
    );
    expect(next.devDependencies).toMatchObject({
      'html-webpack-plugin': '^5.6.0',
      'terser-webpack-plugin': expect.any(String),
    });
    expect(next.overrides['upper-loader']).toEqual({ webpack: next.devDependencies.webpack });

    const server = await app.serve();
    const page = await server.open();
    const texts = await page.evaluate(() =>
      Promise.all(['/a.txt', '/api/b', '/plain', '/hook'].map(async (url) => (await fetch(url)).text())),
    );
    expect([await page.result(), texts]).toEqual([
      ['A', 'none'],
      ['static', 'proxied /b', 'proxied /plain', 'hooked'],
    ]);
  });

  test('a plugin whose every version has webpack 4 as its peer stays, with an override', async () => {
    const name = 'optimize-css-assets-webpack-plugin';
    const { plan } = await planFor(withRules(BABEL, `plugins: [new (require('${name}'))()]`), {
      'package.json': { devDependencies: { webpack: '^4.44.0', [name]: '^5.0.3' } },
    });
    expect(packageChanges(plan).filter(([, key]) => key === name)).toEqual([
      ['overrides', name, { webpack: expect.stringMatching(/^\^5/) }],
    ]);
  });

  test.each([
    [`import path from 'path';`, true],
    [`Buffer.from('a');`, true],
    [`import 'kit';`, true],
    [`const Buffer = 1; process.env.NODE_ENV; // process.cwd()`, false],
  ])('nodePolyfills() for %s: %s', async (source, isAdded) => {
    const { text } = await planFor(withRules(BABEL), {
      ...json({}),
      ...dependency('kit', `require('node:stream');`),
      'src/index.js': source,
    });
    expect(text.includes('nodePolyfills()')).toBe(isAdded);
  });
});

test.each([
  ['npm run webpack-dev-server && rimraf webpack', 'npm run webpack-dev-server && rimraf webpack'],
  ['cross-env A="b c" webpack --progress --config=a.js; echo', 'cross-env A="b c" rspack --config=a.js; echo'],
  [
    'concurrently "webpack --watch" "serve dist"',
    'concurrently "rspack --config webpack.config.js --watch" "serve dist"',
  ],
  ['yarn run webpack -c a.js && yarn run a', 'yarn run rspack -c a.js && yarn run a'],
  ['npm exec -- webpack -c a.js', 'npm exec -- rspack -c a.js'],
  ['./node_modules/.bin/webpack serve --env.a=1 -c a.js', 'rspack serve --env a=1 -c a.js'],
])('for Rspack, the script %s becomes %s', async (script, expected) => {
  const { plan } = await planFor(withRules(BABEL), { 'package.json': { scripts: { a: script } } }, 'rspack');
  expect(plan.scripts.a ?? script).toBe(expected);
});

test('a plugin whose peer range lacks Rspack 2 is updated within its major, and not overridden', async () => {
  const name = 'html-webpack-plugin';
  const old = { name, version: '5.6.0', peerDependencies: { '@rspack/core': '0.x || 1.x' } };
  const files = {
    'package.json': { devDependencies: { [name]: '^5.6.0' } },
    ...dependency(name, { 'package.json': old }),
  };
  const { plan } = await planFor(withRules(CSS), files, 'rspack');
  expect(packageChanges(plan).filter(([, key]) => key === name)).toEqual([
    ['devDependencies', name, expect.stringMatching(/^\^5/)],
  ]);
});

test.each(Object.entries(SAVED_AS))('a config may be saved as %s', async (_, save) => {
  const config = `// Café\nconst a = require('a');\n\nmodule.exports = {\n  module: {\n    rules: [\n      ${CSS},\n    ],\n  },\n};\n`;
  const [plain, saved] = [String, save].map((encode) => project({ 'webpack.config.js': encode(config) }));
  await Promise.all([plain, saved].map((app) => migrate(app)));
  expect(plain.read('webpack.config.js')).toBe(
    `// Café\nconst a = require('a');\nconst { loadCss, merge } = require('webpack-fragments');\n\nmodule.exports = merge(loadCss(), {\n});\n`,
  );
  expect(saved.read('webpack.config.js', null)).toEqual(save(plain.read('webpack.config.js')));
});

test.each([
  [
    { 'webpack.config.js': 'module.exports = [{}, {}];' },
    0,
    /no rule or plugin in webpack.config.js[^]*nothing was changed/,
  ],
  [{ 'webpack.config.js': 'module.exports = {' }, 1, /webpack.config.js has a syntax error/],
  [{ 'src/index.js': '' }, 1, /no webpack config/],
  [{ 'package.json': { dependencies: { vue: '^2.7.0', '@vue/cli-service': '5' } } }, 1, /Vue 2/],
  [
    {
      'package.json': { dependencies: { 'react-dev-utils': '12' } },
      'config/paths.js': '',
      'config/webpack.config.js': '',
    },
    0,
    /ejected/,
  ],
])(`what cannot move to ${ENGINE} is left alone: %j`, async (files, code, message) => {
  const app = project(files);
  const before = everything(app);
  expect([await migrate(app), everything(app)]).toEqual([
    expect.objectContaining({ code, output: expect.stringMatching(message) }),
    before,
  ]);
});
