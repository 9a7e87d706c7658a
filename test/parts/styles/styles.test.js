import { describe, expect, test } from 'vitest';
import {
  extractCss,
  html,
  inspect,
  loadCss,
  loadLess,
  loadSass,
  loadStylus,
  merge,
  minifyCss,
  nativeCss,
  splitCssByMedia,
  splitVendors,
} from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { BLUE, GREEN, RED, SAVED_AS, dependency, image, project } from '../../support/index.js';

const CHAINS = [
  ['css-loader', loadCss({ styleLoaderOptions: {} })],
  ['built-in CSS', nativeCss()],
];
const MODES = [
  ['development', { mode: 'development' }],
  ['production', production()],
];
const entry = (...files) => ({ 'src/index.js': files.map((file) => `import './${file}';`).join('') });

describe.each(CHAINS)('with %s', (_, chain) => {
  describe.each(MODES)('in %s', (modeName, mode) => {
    const base = merge(common(), chain, mode);

    test('modules have a default export, whatever their classes are called', async () => {
      const page = await project({
        'src/index.js': `import s from './a.module.css'; document.body.className = s['big-box'] + ' ' + s.default; window.result = s;`,
        'src/a.module.css': `:export { brand: #ff0000 }
          .big-box { composes: base from './b.module.css'; color: var(--brand); animation: fade 1s } .default { top: 2px }
          :global(#root) { top: 3px } @keyframes fade { to { opacity: 1 } }`,
        'src/b.module.css': '.base { --brand: red; left: 1px }',
      }).run(base);
      const classes = await page.result();
      expect([
        await page.style('color'),
        await page.style('--brand'),
        await page.style('top'),
        await page.style('left'),
        await page.style('top', '#root'),
      ]).toEqual([RED, 'red', '2px', '1px', '3px']);
      expect(classes.brand).toBe('#ff0000');
      expect(classes['big-box']).toMatch(/^big-box_[\w-]{6} base_[\w-]{6}$/);
      expect(await page.locator('link[rel=stylesheet]').count()).toBe(modeName === 'development' ? 0 : 1);
    });

    test.each([
      [
        'scss',
        loadSass,
        '$c: red;',
        `@use 'ui/box'; .a { color: $c }`,
        'ui/_box.scss',
        'body { background: url(./a.png) }',
      ],
      ['sass', loadSass, '$c: red', `@use 'ui/box'\n.a\n  color: $c`, 'ui/_box.sass', 'body\n  background: url(a.png)'],
      [
        'less',
        loadLess,
        '@c: red;',
        `@import 'ui/box'; .a { color: @c }`,
        'ui/box.less',
        'body { background: url(./a.png) }',
      ],
      [
        'styl',
        loadStylus,
        'c = red',
        `@import 'ui/box'\n.a\n  color c`,
        'ui/box.styl',
        `body\n  background url('./a.png')`,
      ],
    ])(
      '.%s has modules, shared data, and url() relative to its own file',
      async (extension, part, additionalData, main, partial, partialSource) => {
        const page = await project({
          'src/index.js': `import s from './a.module.${extension}'; document.body.className = s.a;`,
          [`src/a.module.${extension}`]: main,
          [`src/${partial}`]: partialSource,
          'src/ui/a.png': await image(50),
        }).run(base, part({ additionalData }));
        expect([await page.style('color'), await page.backgroundWidth()]).toEqual([RED, 50]);
      },
    );

    test('an empty class of a module is exported, and a nested scope stays global', async () => {
      const page = await project({
        'src/index.js': `import s from './a.module.css'; window.result = [s.e, s.a.split(' ').includes(s.e)];`,
        'src/a.module.css': '.e {} .a { composes: e } :global { #root { top: 1px } }',
      }).run(base);
      expect([await page.result(), await page.style('top', '#root')]).toEqual([[expect.any(String), true], '1px']);
    });

    test.each([`@use 'ui/box';`, `@forward 'ui/box';`, `@use 'sass:meta'; @include meta.load-css('ui/box');`])(
      'url() in a partial resolves from a file that is only %s',
      async (source) => {
        const files = {
          'src/a.scss': source,
          'src/ui/_box.scss': 'body { background: url(./a.png) }',
          'src/ui/a.png': await image(50),
        };
        expect(await (await project({ ...entry('a.scss'), ...files }).run(base, loadSass())).backgroundWidth()).toBe(
          50,
        );
      },
    );

    test('lowering and minifying do not change the look', async () => {
      const page = await project({
        ...entry('a.css'),
        'src/a.css': `body { backdrop-filter: blur(2px); -webkit-backdrop-filter: blur(2px); translate: 1px 2px; transform: scale(2); *zoom: 1; color: light-dark(red, blue) }
          #root { backdrop-filter: blur(3px) } #root { -webkit-backdrop-filter: blur(3px) }`,
      }).run(base);
      const styles = [
        await page.style('backdrop-filter'),
        await page.style('backdrop-filter', '#root'),
        await page.style('translate'),
        await page.style('color'),
      ];
      expect(styles).toEqual(['blur(2px)', 'blur(3px)', '1px 2px', RED]);
    });

    test('prefixes and nesting follow the browser targets, also in an @import', async () => {
      const app = project({
        ...entry('a.css'),
        'src/a.css': `@import './b.css';`,
        'src/b.css': 'body { user-select: none; display: flex; & #root { color: red } }',
        '.browserslistrc': 'safari 8',
      });
      expect(await (await app.run(base)).style('color', '#root')).toBe(RED);
      expect(app.output(/^main.*(css|js)$/)).toMatch(/-webkit-user-select[^]*-webkit-flex[^]*body #root/);
    });

    test('a root URL loads from public/, and any other is left to the server', async () => {
      const app = project({
        ...entry('a.css'),
        'public/bg.png': await image(50),
        'src/a.css':
          'body { background: url(/bg.png) } #root { background: url(/api/a.png) } #app { background: /* webpackIgnore: true */ url(own.png) }',
      });
      await app.build(base);
      const page = await app.open('', { base: '/app/' });
      expect([
        await page.backgroundWidth(),
        await page.style('background-image', '#root'),
        await page.style('background-image', '#app'),
      ]).toEqual([50, `url("${page.site.origin}/api/a.png")`, `url("${page.site.url}own.png")`]);
    });
  });

  const base = merge(common(), chain, production());

  test.each(['auto', '', './', '/app/'])('url() loads under a sub-path with publicPath %j', async (publicPath) => {
    const app = project({
      ...entry('a.css'),
      'src/a.css': 'body { background: url(./a.png) }',
      'src/a.png': await image(50),
    });
    await app.build(base, extractCss({ filename: 'css/[name].css' }), { output: { publicPath } });
    expect(await (await app.open('', { base: '/app/' })).backgroundWidth()).toBe(50);
  });

  test('"sideEffects": false does not drop a style', async () => {
    const app = project({
      ...entry('a.css'),
      'src/a.css': 'body { color: red }',
      'package.json': { sideEffects: false },
    });
    expect(await (await app.run(base)).style('color')).toBe(RED);
  });

  test('the second Sass file may hold an arrow', async () => {
    const app = project({
      ...entry('a.scss', 'b.scss'),
      'src/a.scss': 'p { top: 0 }',
      'src/b.scss': 'body { color: red; content: "→" }',
    });
    const page = await app.run(base, loadSass());
    expect([await page.style('color'), await page.style('content')]).toEqual([RED, '"→"']);
  });

  test('styles saved by Windows editors read the same', async () => {
    const files = Object.values(SAVED_AS).map((save, index) => [
      `src/${index} é.CSS`,
      save(`body {\n--v${index}: "é";\n}`),
    ]);
    const page = await project({ ...Object.fromEntries(files), ...entry(...files.map(([name]) => name.slice(4))) }).run(
      base,
    );
    expect([await page.style('--v0'), await page.style('--v1'), await page.style('--v2')]).toEqual([
      '"é"',
      '"é"',
      '"é"',
    ]);
  });

  test('Tailwind 4 works through the PostCSS config, which costs nothing where there is none', async () => {
    const app = project({
      'src/index.js': `import './a.css'; document.body.className = 'p-4';`,
      'src/a.css': `@import 'tailwindcss' source('.');`,
    });
    const loaders = () =>
      inspect(merge(base, { context: app.dir }), { file: 'src/a.css' }).file.loaders.map(({ name }) => name);
    expect(loaders()).not.toContain('postcss-loader');
    app.write({ 'postcss.config.mjs': `export default { plugins: { '@tailwindcss/postcss': {} } };` });
    expect(await (await app.run(base)).style('padding-top')).toBe('16px');
  });

  test('Bootstrap compiles quietly', async () => {
    const app = project({
      'src/index.js': `import './a.scss'; document.body.className = 'p-3';`,
      'src/a.scss': `@use 'bootstrap/scss/bootstrap';`,
    });
    expect((await app.build(base, loadSass())).warnings).toEqual([]);
    expect(await (await app.open()).style('padding-top')).toBe('16px');
  });

  describe('splitting', () => {
    const CASCADE = {
      ...dependency('kit', {
        'kit.css': `body { color: green; --pad: ${'a'.repeat(30_000)} }`,
        'late.css': `body { right: 2px; --pad: ${'b'.repeat(30_000)} }`,
      }),
      'src/index.js': `import './first.css'; import 'kit/kit.css'; window.result = import('./a').then(() => import('./b')).then(() => 1);`,
      'src/first.css': 'body { color: red; top: 1px }',
      'src/a.js': `import './before.css'; import './shared.css'; import './a.css'; import 'kit/late.css';`,
      'src/b.js': `import './shared.css'; import './b.css';`,
      'src/before.css': 'body { bottom: 1px }',
      'src/shared.css': 'body { top: 2px; bottom: 2px }',
      'src/a.css': 'body { top: 3px; right: 1px }',
      'src/b.css': 'body { left: 4px }',
    };

    test.each([
      ['chunk', 'balanced'],
      ['chunk', 'per-package'],
      ['entry', 'single'],
      ['single', 'balanced'],
    ])('by %s, with %s vendors, never changes which rule wins', async (split, strategy) => {
      const app = project(CASCADE);
      const page = await app.run(base, extractCss({ split }), splitVendors({ strategy }));
      await page.result();
      expect(await Promise.all(['color', 'top', 'bottom', 'right', 'left'].map((name) => page.style(name)))).toEqual([
        GREEN,
        '3px',
        '2px',
        '2px',
        '4px',
      ]);
      expect(app.files(/css$/).length > 1).toBe(split === 'chunk');
    });

    test.each([
      ['entry', ['a.css', 'b.css']],
      ['single', ['styles.css']],
    ])('two entries, split by %s', async (split, files) => {
      const app = project(CASCADE);
      await app.build(
        base,
        extractCss({ split, filename: ({ chunk }) => `${chunk.name}.css` }),
        { entry: { a: './src/a.js', b: './src/b.js' } },
        html({ entries: 'a' }),
      );
      expect([app.files(/css$/), await (await app.open()).style('top')]).toEqual([files, '3px']);
    });

    test('lazy links take attributes and a place', async () => {
      const app = project({
        'src/index.js': `window.result = import('./a.css').then(() => 1);`,
        'src/a.css': 'body { color: red }',
      });
      const page = await app.run(base, extractCss({ attributes: { 'data-app': 'shop' }, insert: '#root' }));
      await page.result();
      expect([await page.getAttribute('#root + link', 'data-app'), await page.style('color')]).toEqual(['shop', RED]);
    });

    test('by media gives each query a file and a link, in the order of the cascade', async () => {
      const narrow = `media_${btoa('(max-width: 500px)')}.css`;
      const page = await project({
        'src/index.js': `${entry('a.css', 'a.print.css', 'b.css', 'a.wide.css', narrow, 'media_player.css')['src/index.js']} window.result = import('./lazy.print.css').then(() => 1);`,
        'src/a.css': 'body { color: red }',
        'src/a.print.css': 'body { color: blue; top: 1px }',
        'src/b.css': 'body { top: 2px }',
        'src/a.wide.css': 'body { left: 1px }',
        [`src/${narrow}`]: 'body { left: 2px }',
        'src/media_player.css': 'body { right: 1px }',
        'src/lazy.print.css': 'body { right: 2px }',
      }).run(base, splitCssByMedia({ queries: { wide: '(min-width: 600px)' } }));
      await page.result();
      const styles = () => Promise.all(['color', 'top', 'left', 'right'].map((name) => page.style(name)));
      expect(await page.$$eval('link[media]', (links) => links.map(({ media }) => media))).toEqual([
        'print',
        '(min-width: 600px)',
        '(max-width: 500px)',
      ]);
      expect(await styles()).toEqual([RED, '2px', '1px', '1px']);
      await page.emulateMedia({ media: 'print' });
      expect(await styles()).toEqual([BLUE, '2px', '1px', '2px']);
    });
  });
});

test('cssnano keeps backdrop-filter too', async () => {
  const app = project({
    ...entry('a.css'),
    'src/a.css': 'body { backdrop-filter: blur(2px); -webkit-backdrop-filter: blur(2px) }',
  });
  expect(
    await (await app.run(common(), production({ minifyCss: { minifier: 'cssnano' } }))).style('backdrop-filter'),
  ).toBe('blur(2px)');
});

test('an option that the built-in CSS cannot follow is an error', async () => {
  await expect(project().build(nativeCss(), loadCss({ cssLoaderOptions: {} }))).rejects.toThrow(
    /"cssLoaderOptions" has no effect with nativeCss/,
  );
  await expect(project().build(nativeCss(), extractCss({ pluginOptions: {} }))).rejects.toThrow(
    /"pluginOptions" has no effect with nativeCss/,
  );
});

test('lightningOptions run Lightning CSS, which passes over a file that it cannot parse', async () => {
  const app = project({
    ...entry('a.css', 'b.css'),
    'src/a.css': '@custom-media --any (min-width: 1px); @media (--any) { body { color: red } }',
    'src/b.css': 'body { left: 1px;\n top: 0 !ie }',
  });
  const { warnings } = await app.build(
    common(),
    production(),
    loadCss({ lightningOptions: { drafts: { customMedia: true } } }),
  );
  const page = await app.open();
  expect([await page.style('color'), await page.style('left'), warnings]).toEqual([
    RED,
    '1px',
    [expect.stringContaining('line 2 is not valid CSS')],
  ]);
});

test("extraction works with the plugin's own child compiler", async () => {
  const app = project({ ...entry('a.css'), 'src/a.css': 'body { color: red }' });
  const page = await app.run(
    common(),
    production(),
    extractCss({ pluginOptions: { experimentalUseImportModule: false } }),
  );
  expect(await page.style('color')).toBe(RED);
});

const LIGHTNING_PARTS = [
  ['on each file', loadCss({ lightningOptions: {} })],
  ['as the minifier', minifyCss({ minifier: 'lightningcss' })],
];

test.each(LIGHTNING_PARTS)(
  'Lightning CSS %s keeps an important declaration that a later rule repeats',
  async (_, part) => {
    const app = project({
      ...entry('a.css'),
      'src/a.css': 'body { top: 1px !important } p { top: 2px } body { top: 3px }',
    });
    const page = await app.run(common(), production(), part);
    expect(await page.style('top')).toBe('1px');
    expect(app.output(/^main.*css$/)).not.toContain('--');
  },
);

test.each(LIGHTNING_PARTS)(
  'Lightning CSS %s keeps the order within a layer that is also under a condition',
  async (_, part) => {
    const app = project({
      ...entry('a.css'),
      'src/a.css': `@layer a { body { top: 1px } } @layer empty {} @media screen { @layer a { body { top: 2px } } }
      @layer a { body { top: 3px } }`,
    });
    const page = await app.run(common(), production(), part);
    expect(await page.style('top')).toBe('3px');
    expect(app.output(/^main.*css$/)).not.toContain('fragments');
  },
);
