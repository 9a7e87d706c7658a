import { createHash } from 'node:crypto';
import fs from 'node:fs';
import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  analyze,
  banner,
  compress,
  integrity,
  loadCss,
  manifest,
  merge,
  minifyJs,
  nativeCss,
  optimizeImages,
  serviceWorker,
  sizeBudget,
  sourceMaps,
} from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { RED, byEngine, configFile, dependency, image, noise, openPage, project } from '../../support/index.js';

const APP = {
  'src/index.js': `/*! Licence of the app */ import './a.css'; import logo from './logo.png'; window.logo = logo; window.version = 'v1';
    window.load = () => import(/* webpackChunkName: "lazy" */ './lazy').then((module) => module.default, (error) => 'refused'); window.result = 1;`,
  'src/lazy.js': `import './b.css'; export default String('lazy v1');`,
  'src/a.css': `body { color: red; --pad: ${'a '.repeat(900)} }`,
  'src/b.css': 'body { top: 1px }',
  'src/logo.png': await image(50),
};
const BASE = merge(common(), production());
const load = (page) => page.evaluate(() => window.load());
const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

describe.each([
  ['css-loader', loadCss({ styleLoaderOptions: {} })],
  ['built-in CSS', nativeCss()],
])('with %s', (_, chain) => {
  test('all parts together work under a sub-path, online and offline', async () => {
    const app = project({ ...APP, 'public/.htaccess': '' });
    const { warnings } = await app.build(
      BASE,
      chain,
      sourceMaps(),
      manifest(),
      integrity(),
      compress(),
      sizeBudget({ initial: '20 kB' }),
      analyze(),
      serviceWorker({ manifest: { name: 'Shop' } }),
      banner(),
      optimizeImages(),
      { output: { publicPath: '/shop/' } },
    );
    const page = await app.open('', { base: '/shop/' });
    expect([
      await page.style('color'),
      await page.locator('script:not([integrity]), link[rel=stylesheet]:not([integrity])').count(),
      warnings,
    ]).toEqual([RED, 0, []]);
    await controlled(page);
    page.site.close();
    await page.goto(`${page.site.url}deep/link`);
    expect([
      await load(page),
      await page.style('top'),
      await page.imageWidth(await page.evaluate('logo')),
      page.problems,
    ]).toEqual(['lazy v1', '1px', 50, []]);
    expect(
      await page.evaluate(async () => (await (await fetch(document.querySelector('[rel=manifest]').href)).json()).name),
    ).toBe('Shop');

    const { entrypoints, assets, integrity: hashes } = JSON.parse(app.read('dist/assets-manifest.json'));
    const bytes = (url) => app.read(url.replace('/shop', 'dist'), null);
    expect([entrypoints.main.js, entrypoints.main.css, assets['src/logo.png']]).toEqual(
      [[/runtime/, /main/], [/main/], /^\/shop\/assets\/logo/].map((item) =>
        item.map ? item.map((pattern) => expect.stringMatching(pattern)) : expect.stringMatching(item),
      ),
    );
    for (const url of entrypoints.main.js)
      expect(hashes[url]).toBe(`sha384-${createHash('sha384').update(bytes(url)).digest('base64')}`);

    expect([
      app.files(/\.(png|map)\.(gz|br)$/),
      app.files(/^(main.*css|runtime.*js|service-worker\.js)\.(gz|br)$/).length,
    ]).toEqual([[], 6]);
    for (const file of app.files(/\.(gz|br)$/)) {
      const inflate = file.endsWith('br') ? zlib.brotliDecompressSync : zlib.gunzipSync;
      expect(inflate(app.read(`dist/${file}`, null)).equals(app.read(`dist/${file.slice(0, -3)}`, null)), file).toBe(
        true,
      );
    }
    expect(app.read('dist/report.html')).toContain('lazy.js');
  });

  test.each([/^lazy.*js$/, /^lazy.*css$/, /^main.*js$/, /^main.*css$/])(
    'the browser refuses an altered %s',
    async (pattern) => {
      const app = project(APP);
      await app.build(BASE, chain, integrity());
      const outcome = async () => {
        const page = await app.open();
        return [await page.evaluate(() => window.load?.()), await page.style('color')];
      };
      expect(await outcome()).toEqual(['lazy v1', RED]);
      fs.appendFileSync(app.path('dist', app.files(pattern)[0]), ' ');
      expect(await outcome()).not.toEqual(['lazy v1', RED]);
    },
  );
});

test('after a deployment a new tab gets the new version, and an open one does not break', async () => {
  const app = project(APP);
  const old = await app.run(BASE, serviceWorker());
  await controlled(old);
  await app
    .write({
      'src/index.js': APP['src/index.js'].replace('v1', 'v2'),
      'src/lazy.js': APP['src/lazy.js'].replace('v1', 'v2'),
    })
    .build(BASE, serviceWorker());
  const fresh = await openPage(old.site.url, { context: old.context() });
  const isWaiting = () =>
    fresh.evaluate(async () => Boolean((await navigator.serviceWorker.getRegistration()).waiting));
  expect([await fresh.evaluate('version'), await load(fresh)]).toEqual(['v2', 'lazy v2']);
  await expect.poll(isWaiting).toBe(true);
  expect(await load(old)).toBe('lazy v1');

  await old.close();
  await fresh.reload();
  await expect.poll(isWaiting).toBe(false);
  old.site.close();
  await fresh.reload();
  expect([await fresh.evaluate('version'), await load(fresh)]).toEqual(['v2', 'lazy v2']);
});

test('the production-only parts leave a development build alone', async () => {
  const app = project(APP);
  await app.build(common(), serviceWorker(), integrity(), compress(), sizeBudget({ initial: 1 }), {
    mode: 'development',
  });
  expect([app.files(/^[^/]*(?<!\.map)$/), app.read('dist/index.html').includes('integrity')]).toEqual([
    ['index.html', 'lazy.js', 'main.js'],
    false,
  ]);
});

test('over budget fails the build with the entry, the excess and the largest packages', async () => {
  const heavy = dependency('heavy', `console.log('${noise(9000).toString('hex')}');`);
  const app = project({ ...APP, ...heavy, 'src/index.js': `import 'heavy'; ${APP['src/index.js']}` });
  await expect(app.build(BASE, sizeBudget({ initial: '5 kB' }))).rejects.toThrow(
    /sizeBudget\(\): entry "main" is 1\d\.\d kB gzipped, \d\.\d kB over the "initial" budget of 5\.0 kB\.\n.*\n +18\.0 kB {2}heavy/,
  );
  await expect(app.build(BASE, sizeBudget({ chunk: 5000 }))).rejects.toThrow(/vendors.*"chunk" budget/);
  await expect(app.build(BASE, sizeBudget({ asset: '5 KiB' }))).rejects.toThrow(/logo.*"asset" budget/);
  expect(app.files()).toEqual([]);
});

test.each(['swc', 'terser'])('a banner stays text, and licences go beside the bundle (%s)', async (minifier) => {
  const app = project(APP);
  const page = await app.run(BASE, minifyJs({ minifier }), banner('[name] */ broken( $&'));
  for (const pattern of [/^main.*js$/, /^main.*css$/])
    expect(app.output(pattern)).toMatch(/^\/\*! \[name\] \* \/ broken\( \$& \*\//);
  expect([
    await page.result(),
    await page.style('color'),
    app.output(/LICENSE\.txt$/),
    app.output(/js$/).includes('Licence of'),
  ]).toEqual([1, RED, expect.stringContaining('Licence of the app'), false]);
});

describe('report', () => {
  const withConfig = (extra = '{}') => project({ ...APP, ...configFile(`merge(common(), production(), ${extra})`) });

  test('prints a table, with no progress or colour in a log', async () => {
    const { stdout, stderr } = await withConfig().cli([], { NO_COLOR: '1' });
    expect(stdout).toMatch(
      /^File +Size +Gzip\n(dist\/\S+ +[\d.]+ k?B +[\d.]+ k?B\n){6}dist\/\S+\.png +[\d.]+ k?B\n\n(webp|Rsp)ack .*compiled successfully in \d+ ms\n$/,
    );
    expect(stderr).toBe('');
  });

  test('honours --json and stats', async () => {
    expect(JSON.parse((await withConfig().cli(['--json'])).stdout).errors).toEqual([]);
    expect((await withConfig(`{ stats: 'none' }`).cli()).output).toBe('');
    expect(
      (await withConfig(byEngine('{}', `{ stats: { assets: true } }`)).cli(byEngine(['--stats', 'normal'], []))).stdout,
    ).toContain('[emitted]');
  });

  test('keeps errors whole', async () => {
    const { code, stdout } = await withConfig().write({ 'src/lazy.js': `import './gone';` }).cli();
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/^ERROR\S* in \.\/src\/lazy\.js[^]*Can't resolve '\.\/gone'[^]*@ \.\/src\/index\.js/),
    ]);
  });

  test('shows progress on a terminal', async () => {
    // Rspack draws from Rust, which a pretended terminal does not fool.
    const isAdded = `{ plugins: [({ hooks, options }) => hooks.done.tap('a', () => console.error(options.plugins.map((item) => item.constructor.name)))] }`;
    const app = withConfig(isAdded).write({
      'tty.cjs': 'Object.assign(process.stderr, { isTTY: true, columns: 80 });',
    });
    expect((await app.cli([], { NODE_OPTIONS: '--require ./tty.cjs', TERM: 'xterm' })).stderr).toMatch(
      byEngine(/\d+%/, /ProgressPlugin/),
    );
  });
});
