import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { alias, loadSass, merge } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { REPO, configFile, dependency, image, project } from '../../support/index.js';

const ENTRY = { 'src/index.js': `import './a.scss';` };
const failing = (name, version) =>
  dependency(name, { 'package.json': { name, version }, 'index.js': `throw new Error('${name} ran');` });
/** Hides the checkout's sass-embedded behind one that is too new. */
const ONLY_SASS = failing('sass-embedded', '2.0.0');

describe.each([
  ['sass-embedded', failing('sass', '1.90.0')],
  ['sass', ONLY_SASS],
])('a project that lists sass 1, and gets %s,', (_, packages) => {
  const files = { ...ENTRY, ...packages, 'package.json': { devDependencies: { sass: '^1.90.0' } } };

  test('finds packages, aliases and the URLs of partials, and hears @warn', async () => {
    const app = project({
      ...files,
      ...dependency('kit', { '_index.scss': `@forward 'ui/box';`, 'ui/_box.scss': 'body { background: url(a.png) }' }),
      'node_modules/kit/ui/a.png': await image(50),
      'src/a.scss': `@use 'kit'; @use '@parts/text'; @warn "Careful";`,
      'src/my parts/_text.scss': `body { content: "url(b.png)"; mask-image: image-set("b.png" 1x) }`,
      'src/my parts/b.png': await image(51),
    });
    const { warnings } = await app.build(common(), loadSass(), alias({ '@parts': './src/my parts' }), production());
    const page = await app.open();
    const mask = /url\(".*?"\)/.exec(await page.style('mask-image'))[0];
    expect([await page.backgroundWidth(), await page.imageWidth(mask), await page.style('content'), warnings]).toEqual([
      50,
      51,
      '"url(b.png)"',
      [expect.stringContaining('Careful')],
    ]);
  });

  test('names the partial and line of an error', async () => {
    const app = project({ ...files, 'src/a.scss': `@use 'b';`, 'src/_b.scss': 'a {\n  top: $nope }' });
    await expect(app.build(common(), loadSass())).rejects.toThrow(/Undefined variable[^]*_b\.scss 2:8/);
  });

  test("tells the user's logger what is deprecated and where, and fails the sheet if that throws", async () => {
    const warn = (_, { deprecationType, span }) => {
      throw new Error(`No ${deprecationType.id} in ${path.basename(span.url.pathname)}: ${span.text}`);
    };
    const app = project({ ...files, 'src/a.scss': `@import 'b';`, 'src/_b.scss': '' });
    const sass = loadSass({ loaderOptions: { sassOptions: { logger: { warn } } } });
    await expect(app.build(common(), sass)).rejects.toThrow("No import in a.scss: 'b'");
  });

  test("runs the user's importer", async () => {
    const importer = {
      canonicalize: () => new URL('mine:a'),
      load: () => ({ contents: 'a { top: 7px }', syntax: 'scss' }),
    };
    const app = project({ ...files, 'src/a.scss': `@use 'virtual';` });
    await app.build(common(), production(), loadSass({ loaderOptions: { sassOptions: { importers: [importer] } } }));
    expect(app.output(/css$/)).toContain('top:7px');
  });
});

test("sass-embedded in the project names files from the project's folder", async () => {
  const app = project({
    ...ENTRY,
    'src/a.scss': `@import 'b';`,
    'src/_b.scss': 'a { top: $nope }',
    ...configFile('merge(common(), loadSass(), production())'),
  });
  // It writes relative paths only where its program lies near the files.
  for (const name of ['sass-embedded', `sass-embedded-${process.platform}-${process.arch}`])
    fs.cpSync(path.join(REPO, 'node_modules', name), app.path('node_modules', name), { recursive: true });
  const { output } = await app.cli();
  expect(output).toMatch(/^WARNING\S* in src.a\.scss:1$/m);
  expect(output).toMatch(/^ +src._b\.scss 1:10 /m);
});

test('with no compiler, the install command names sass-embedded', async () => {
  const app = project(ENTRY, { bare: true });
  await expect(app.build(merge(loadSass()))).rejects.toThrow(/install -D sass-embedded sass-loader$/);
});

test('a build that waits over a second for the sass package says so once, and still ends', async () => {
  const real = path.join(fs.realpathSync(path.join(REPO, 'node_modules/sass')), 'sass.node.js');
  const app = project({
    'src/index.js': `import './a.scss'; import './b.scss';`,
    'src/a.scss': 'a { top: 0 }',
    'src/b.scss': 'b { top: 0 }',
    ...ONLY_SASS,
    ...dependency('sass', {
      'package.json': { name: 'sass', version: '1.90.0' },
      'index.js': `const sass = require(${JSON.stringify(real)});
        exports.compileString = (...args) => {
          if (require('worker_threads').isMainThread) throw new Error('Sass blocks the main thread');
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
          return sass.compileString(...args);
        };`,
    }),
    ...configFile('merge(common(), loadSass(), production())'),
  });
  const { code, output } = await app.cli();
  expect([code, output.match(/Sass took .* would save .*install -D sass-embedded@1/g)?.length], output).toEqual([0, 1]);
});
