// What css-loader and the built-in CSS of both bundlers would each make of a file, were it not prepared for them.
import { rspack } from '@rspack/core';
import { describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { buildCache, loadCss, loadImages, loadSass, merge, nativeCss } from 'webpack-fragments';
import { common, nodeApp, production } from 'webpack-fragments/presets';
import { ENGINE, host, image, project, svg } from '../../support/index.js';

const OTHER_CHAIN = ENGINE === 'webpack' ? nativeCss() : loadCss({ cssLoaderOptions: {} });
const imports = (...files) => files.map((file) => `import './${file}';`).join('\n');

/** In each, the right rule sets `top: 1px` on an element with the classes that index.js exports, or else with the name of its folder. */
const CASES = {
  layerOrder: {
    'a.css': `@layer base, Theme; @import './theme.css' layer(Theme); @import './base.css' layer(base);`,
    'theme.css': '.layerOrder { top: 1px }',
    'base.css': '.layerOrder { top: 2px }',
  },
  remoteLayer: {
    'a.css': `@layer low, High; @import url(CDN/high.css) layer(High) screen; @layer low { .remoteLayer { top: 2px } }`,
  },
  layersInRemote: { 'a.css': `@layer under, over; @import url(CDN/layers.css);` },
  layersBeforeRemote: {
    'index.js': imports('b.css', 'a.css'),
    'b.css': '@layer early { .layersBeforeRemote { top: 2px } } @layer late { .layersBeforeRemote { top: 1px } }',
    'a.css': `@layer late, early; @import url(CDN/high.css) layer(another);`,
  },
  uncertainLayersBeforeRemote: {
    'index.js': imports('b.css', 'a.css'),
    'b.css': `@media print { @layer last; } @layer { .uncertainLayersBeforeRemote { top: 3px } }
      @layer first { .uncertainLayersBeforeRemote { top: 2px } }`,
    'a.css': `@import url(CDN/high.css) layer(last);`,
  },
  ignoredImport: { 'a.css': `/* webpackIgnore: true */ @import '/ignored.css';` },
  anonymousLayer: {
    'a.css': `@import './b.css' layer;`,
    'b.css': `@import './c.css'; .anonymousLayer { top: 2px }`,
    'c.css': 'p.anonymousLayer { top: 1px }',
  },
  lateDeclaration: { 'a.css': '.lateDeclaration { @media (min-width: 1px) { top: 2px } top: 1px }' },
  lateInAnonymousLayer: {
    'a.css': '.lateInAnonymousLayer, #no { @layer { & { top: 1px } top: 2px } }',
  },
  firstImport: {
    'index.js': imports('base.css', 'theme.css', 'a.css'),
    'a.css': `@import './base.css';`,
    'base.css': '.firstImport { top: 2px }',
    'theme.css': '.firstImport { top: 1px }',
  },
  diamond: {
    'a.css': `@import './b.css'; @import './c.css';`,
    'b.css': `@import './base.css'; .diamond { top: 1px }`,
    'c.css': `@import './base.css';`,
    'base.css': '.diamond { top: 2px }',
  },
  cycle: { 'a.css': `@import './b.css'; .cycle { top: 1px }`, 'b.css': `@import './a.css'; .cycle { top: 2px }` },
  innerCycle: {
    'a.css': `@import './b.css';`,
    'b.css': `@import './c.css'; .innerCycle { top: 1px }`,
    'c.css': `@import './b.css'; .innerCycle { top: 2px }`,
  },
  noExtension: {
    'a.css': `@import './b'; @import './c' layer(noExtension);`,
    'b.css': '.noExtension { top: 1px }',
    'b.js': '',
    'c/index.css': '.noExtension { top: 2px }',
  },
  otherScheme: {
    'a.css': '.otherScheme { top: 1px } .absent { background: url(about:blank), url("chrome-extension://a/b.png") }',
  },
  required: {
    'index.js': `const s = require('./a.module.css'); export default s.default.a === s.a && s.a;`,
    'a.module.css': '.a { top: 1px }',
  },
  tilde: { 'a.css': `@import '~kit/base';`, 'node_modules/kit/base.css': '.tilde { top: 1px }' },
  urlInFeatureTest: { 'a.css': '@supports (background: url(gone.png)) { .urlInFeatureTest { top: 1px } }' },
  remoteInLayer: {
    'a.css': `@import './b.css' layer(inner-first); @import './c.css' layer(inner-second);`,
    'b.css': '.remoteInLayer { top: 2px }',
    'c.css': `@import 'CDN/high.css'; .remoteInLayer { top: 1px }`,
  },
  composedChain: {
    'index.js': `import s from './a.module.css'; export default s.a;`,
    'a.module.css': `.a { composes: b from './b.module.css'; top: 1px }`,
    'b.module.css': `.b { composes: c from './c.module.css'; top: 2px }`,
    'c.module.css': '.c { top: 3px }',
  },
  composedSass: {
    'index.js': `import s from './a.module.css'; export default s.a;`,
    'a.module.css': `.a { composes: b from './b.module.scss' }`,
    'b.module.scss': `// It's Sass.\n$top: 1px; .b { top: $top }`,
  },
  composedPlain: {
    'index.js': `import s from './a.module.css'; export default s.a;`,
    'a.module.css': `.a { composes: plain from './b.css' }`,
    'b.css': '.plain { top: 1px }',
  },
  plainExport: {
    'index.js': `import s from './a.css'; export default s.name;`,
    'a.css': ':export { name: exported; auto: 2px } .exported { top: 1px }',
  },
  plainValue: {
    'index.js': `import s from './a.module.css'; export default s.sum === 'calc(1px + 0px)' && s.a;`,
    'a.module.css': `@value one from './b.css'; @value sum: calc(one + 0px); .a { top: sum }`,
    'b.css': '@value one: 1px;',
  },
  valueInEscapedName: {
    'index.js': `import s from './a.module.css'; export default s['sm:wide'];`,
    'a.module.css': String.raw`@value wide: 1px; .sm\:wide { top: wide }`,
  },
  notAModule: { 'index.js': imports('a.modules.css'), 'a.modules.css': '.notAModule { top: 1px }' },
  upperCase: { 'index.js': `import s from './A.MODULE.CSS'; export default s.a;`, 'A.MODULE.CSS': '.a { top: 1px }' },
  spaceInName: {
    'index.js': `import s from './a b.module.css'; export default s.a;`,
    'a b.module.css': '.a { top: 1px }',
  },
  globalKeyframes: {
    'index.js': `import './b.css'; import s from './a.module.css'; export default s.a;`,
    'a.module.css': '.a { animation: shared 1s paused }',
    'b.css': '@keyframes shared { from, to { top: 1px } }',
  },
  barrel: {
    'index.js': `import { two, one } from './kit/index.js'; export default two() + ' ' + one();`,
    'kit/package.json': { sideEffects: false },
    'kit/index.js': `export { one } from './one.js';\nexport { two } from './two.js';`,
    'kit/one.js': `import s from './one.module.css'; export const one = () => s.a;`,
    'kit/two.js': `import s from './two.module.css'; export const two = () => s.a;`,
    'kit/one.module.css': '.a { top: 2px }',
    'kit/two.module.css': '.a { top: 1px }',
  },
};

describe.each([
  ['the default chain', {}],
  ['the other chain', OTHER_CHAIN],
])('on %s', (_, chain) => {
  test.each([
    ['injected', { mode: 'development' }],
    ['extracted', production()],
  ])('%s styles compute what their source says', async (__, mode) => {
    const app = project({
      'cdn/high.css': '.remoteLayer, .uncertainLayersBeforeRemote { top: 1px }',
      'cdn/layers.css': '@layer over { .layersInRemote { top: 1px } } @layer under { .layersInRemote { top: 2px } }',
      'public/ignored.css': '.ignoredImport { top: 1px }',
    });
    const cdn = await host(app.path('cdn'));
    const names = Object.keys(CASES);
    for (const name of names) {
      for (const [file, content] of Object.entries({ 'index.js': imports('a.css'), ...CASES[name] }))
        app.write({ [`src/${name}/${file}`]: content.replace?.('CDN', cdn.origin) ?? content });
    }
    app.write({
      'src/index.js': `${names.map((name) => `import * as ${name} from './${name}/index.js';`).join('\n')}
        import './urls.css'; import './escapes.css'; import sprite from './s.svg#Dot';
        for (const [id, exports] of Object.entries({ ${names} }))
          document.body.append(Object.assign(document.createElement('p'), { id, className: exports.default ?? id }));
        window.result = sprite;`,
      'src/escapes.css': 'html { background: url(./a%402x%2C%20b.png) }',
      'src/a@2x, b.png': await image(51),
      'src/urls.css': `body { background: URL( ./a.png#c ); mask-image: url(./a.png?v=1#a.b); list-style-image: url(./small.png?#iefix);
        content: "use url(/logo.png) here" } #root { background-image: image-set(url("#local") 1x, url(./a.png) 2x); content: "/* webpackIgnore: true */ url(a.png)" }`,
      'src/a.png': await image(50),
      'src/small.png': await image(2),
      'src/s.svg': svg(9),
    });
    expect(
      (await app.build(common(), loadSass(), loadCss({ localIdentName: 'my-[local]-[name]-[hash]' }), chain, mode))
        .warnings,
    ).toEqual([]);
    const page = await app.open();
    const sprite = await page.result();
    const tops = () => page.$$eval('p', (nodes) => nodes.map((node) => `${node.id} ${getComputedStyle(node).top}`));
    await expect.poll(tops, { timeout: 5000 }).toEqual(names.map((name) => `${name} 1px`));

    expect(await page.getAttribute('#upperCase', 'class')).toMatch(/^my-a-/);
    expect(await page.getAttribute('#plainValue', 'class')).toMatch(/^my-a-/);

    const properties = ['background-image', 'mask-image', 'list-style-image'];
    const urls = [sprite, ...(await Promise.all(properties.map((name) => page.style(name))))];
    expect(await Promise.all(urls.map(page.imageWidth))).toEqual([9, 50, 50, 2]);
    expect(urls.map((url) => /#[\w.]+/.exec(url)[0])).toEqual(['#Dot', '#c', '#a.b', '#iefix']);
    expect(await page.backgroundWidth('html')).toBe(51);
    expect(await page.style('background-image', '#root')).toMatch(/assets\/a\.\w+\.png/);
    expect([await page.style('content'), await page.style('content', '#root')]).toEqual([
      '"use url(/logo.png) here"',
      '"/* webpackIgnore: true */ url(a.png)"',
    ]);
  });
});

test('the styles behind a barrel file keep their order in a cached build', async () => {
  const files = Object.entries(CASES.barrel).map(([name, content]) => [`src/${name}`, content]);
  const app = project(Object.fromEntries(files));
  const build = async (entry) => {
    if (entry) app.write({ 'src/index.js': `import { two, one } from './kit/index.js'; console.log(${entry});` });
    await app.build(common(), production(), buildCache());
    return app.output(/css$/).match(/\dpx/g);
  };
  expect([await build('two()'), await build('two(), one()'), await build()]).toEqual([
    ['1px'],
    ['2px', '1px'],
    ['2px', '1px'],
  ]);
});

test('a mistake is reported with the file that holds it', async () => {
  const files = {
    'missing.module.css': `.a { composes: nope from './other.module.css' }`,
    'missing-sass.module.css': `.a { composes: a-c from './other.module.scss' }`,
    'fine.module.css': `.a { composes: a-b from './other.module.scss' }`,
    'late-import.css': `p { top: 0 } @import './other.module.css';`,
    'namespace.css': '@namespace svg url(http://www.w3.org/2000/svg);',
  };
  const app = project({
    ...Object.fromEntries(Object.entries(files).map(([name, css]) => [`src/${name}`, css])),
    'src/other.module.css': '/* .nope */ :global(.nope), .b { top: 0 }',
    'src/other.module.scss': '.a { &-b { top: 0 } }',
    'src/index.js': imports(...Object.keys(files)),
  });
  const { stats } = await app.build(common(), loadSass(), production());
  const warnings = stats
    .toJson({ all: false, warnings: true })
    .warnings.filter(({ message }) => /loadCss/.test(message));
  expect(warnings.map(({ moduleName, message }) => `${moduleName} ${message}`).toSorted()).toEqual([
    expect.stringMatching(/late-import.css .*comes after other rules/),
    expect.stringMatching(/missing-sass.module.css .*names "a-c"/),
    expect.stringMatching(/missing.module.css .*names "nope"/),
    expect.stringMatching(/namespace.css .*stops working once files are joined/),
  ]);

  app.write({
    'src/index.js': imports('a.css', 'forward.module.css'),
    'src/a.css': `@import './b.css' layer(b);`,
    'src/b.css': `@import './a.css';`,
    'src/forward.module.css': '.a { composes: b } .b { top: 0 }',
  });
  const { message } = await app.build(common(), production()).catch((error) => error);
  expect(message).toMatch(/is part of a cycle of imports with conditions/);
  expect(message).toMatch(/forward.module.css[^]*names "b", which is not defined above it/);

  app.write({ 'src/index.js': imports('a.css', 'b.css'), 'src/a.css': 'a {}', 'src/b.css': 'a {}\nb {}\np { top: 0' });
  await expect(app.build(common(), production())).rejects.toThrow(/src\/b\.css(, line 3 |\s[^]*\(3:1\))/);
});

const VALUES = `import s from './my a.module.css'; import a from './a.png'; const values = { ...s, image: a };`;
const SHARED = {
  'src/index.js': `${VALUES} window.result = values;`,
  'src/server.js': `${VALUES} console.log(JSON.stringify(values));`,
  'src/my a.module.css': String.raw`@import './c.css'; .a { composes: b from './b.module.css'; background: url(./a.png) }
    .sm-wide {} .sm\:wide {} .\31 0 {}`,
  'src/b.module.css': '.b { top: 0 }',
  'src/c.css': 'p { top: 0 }',
  'src/a.png': await image(50),
};
const serverIn = (app) => ({ entry: './src/server.js', output: { path: app.path('server'), filename: 'main.cjs' } });

test.each([
  ['development', {}, {}],
  ['production', production(), {}],
  ['production', merge(production(), OTHER_CHAIN), { output: { hashSalt: 'salt' } }],
])('a page and its server agree on class names and asset URLs in %s, case %#', async (mode, forPage, salt) => {
  const app = project(SHARED);
  const shared = merge({ mode, output: { publicPath: '/' } }, salt);
  await app.build(common(), forPage, shared);
  await app.build(nodeApp(), loadCss(), loadImages(), shared, serverIn(app));
  const inPage = await (await app.open()).result();
  expect(new Set(Object.values(inPage)).size).toBe(5);
  expect(JSON.parse((await app.node(['server/main.cjs'])).stdout)).toEqual(inPage);
});

test('both bundlers give a class the same name', async () => {
  const app = project(SHARED);
  const names = [];
  for (const run of [webpack, rspack]) {
    const compiler = run(
      merge({ context: app.dir, mode: 'development' }, nodeApp(), loadCss(), loadImages(), serverIn(app)),
    );
    await new Promise((resolve) => compiler.run(() => compiler.close(resolve)));
    const { image: _, ...classes } = JSON.parse((await app.node(['server/main.cjs'])).stdout);
    names.push(classes);
    app.write({ server: null });
  }
  expect(names[0].a).toMatch(/^a_[\w-]{6} b_[\w-]{6}$/);
  expect(names[1]).toEqual(names[0]);
});

test.each([
  ['the default chain', {}],
  ['the other chain', OTHER_CHAIN],
])('a worker may import a module with injected styles, on %s', async (_, chain) => {
  const page = await project({
    'src/index.js': `import s from './a.module.css';
      new Worker(new URL('./worker.js', import.meta.url)).onmessage = ({ data }) => (window.result = data === s.a);`,
    'src/worker.js': `import s from './a.module.css'; postMessage(s.a);`,
    'src/a.module.css': '.a { top: 1px }',
  }).run(common(), chain, { mode: 'development' });
  expect(await page.result()).toBe(true);
});

test('a remote sheet in a layer that is already declared does not move that layer ahead', async () => {
  const app = project({ 'cdn/a.css': '', 'src/index.js': imports('print.css', 'a.css') });
  const { origin } = await host(app.path('cdn'));
  app.write({
    'src/print.css': '@media print { @layer paper { a { top: 0 } } }',
    'src/a.css': `@layer base, theme; @import '${origin}/a.css' layer(theme);
      @layer theme { body { top: 2px } } @layer base { body { top: 1px } }`,
  });
  expect(await (await app.run(common(), production())).style('top')).toBe('2px');
});

test('a remote sheet that is imported twice leaves the imports around it valid', async () => {
  const app = project({ 'cdn/a.css': '', 'cdn/b.css': 'body { top: 1px }', 'src/index.js': imports('a.css') });
  const { origin } = await host(app.path('cdn'));
  app.write({
    'src/a.css': `@import '${origin}/a.css' layer(first); @import './b.css' layer(second); @import './b.css';`,
    'src/b.css': `@import '${origin}/b.css'; a { top: 0 }`,
  });
  expect(await (await app.run(common(), production())).style('top')).toBe('1px');
});
