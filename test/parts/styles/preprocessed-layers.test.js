// Sass and Less move a CSS @import to the top. The browser on the same text as plain CSS says what the order must be.
import less from 'less';
import * as sass from 'sass';
import { describe, expect, test } from 'vitest';
import { loadLess, loadSass, merge } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { BLUE, RED, host, openPage, project } from '../../support/index.js';

const BASE = merge(common(), loadSass(), loadLess(), production());
const OWN = '@layer own { body { color: red } }';
const IMPORTED = {
  'src/kit.css': 'body { color: blue }',
  'src/layered.css': '@layer kit { body { color: blue } }',
  'src/empty.css': '',
};

describe.each(['scss', 'less'])('in a .%s file, layers keep their order with', (extension) => {
  test.each([
    ['a statement before an import', '@layer own, kit;\n/* Why. */\n@import url(./kit.css) layer(kit);', BLUE],
    ['a statement after an import', '@import url(./kit.css) layer(kit);\n@layer own, kit;', RED],
    ['statements on both sides', '@layer own; @import "./layered.css"; @layer last;', BLUE],
    ['two statements', '@layer kit;\n@layer own, kit;\n@import "./empty.css";\n@import "./layered.css";', RED],
  ])('%s', async (_, head, color) => {
    const text = `${head}\n${OWN}`;
    const app = project({
      ...IMPORTED,
      'src/index.js': `import './a.${extension}';`,
      [`src/a.${extension}`]: text,
      'src/plain.css': text,
      'src/plain.html': '<!doctype html><link rel="stylesheet" href="plain.css"><body>',
    });
    const { warnings } = await app.build(BASE);
    const plain = await openPage(`${(await host(app.path('src'))).url}plain.html`);
    expect([await (await app.open()).style('color'), await plain.style('color'), warnings]).toEqual([color, color, []]);
  });
});

test.each([
  ['an object', { plugins: [], globalVars: { own: 'red' } }],
  ['a function', () => ({ globalVars: { own: 'red' } })],
])("a Less partial's statement counts, with lessOptions as %s", async (_, lessOptions) => {
  const app = project({
    ...IMPORTED,
    'src/index.js': `import './a.less';`,
    'src/order.less': '@layer own, kit;',
    'src/a.less': `@import './order'; @import url(./kit.css) layer(kit); @layer own { body { color: @own; outline-color: @own } }`,
  });
  const page = await app.run(BASE, loadLess({ loaderOptions: { lessOptions } }));
  expect([await page.style('color'), await page.style('outline-color')]).toEqual([BLUE, RED]);
});

test("Sass warns where an import passes another file's statement, unless its own file has declared the layer", async () => {
  const app = project({
    ...IMPORTED,
    'src/index.js': `import './a.scss';`,
    'src/_order.scss': '@layer own, kit;',
    'src/a.scss': `@use './order'; @import url(./kit.css) layer(kit); ${OWN}`,
  });
  expect((await app.build(BASE)).warnings).toEqual([expect.stringContaining('above "@layer own, kit"')]);
  app.write({ 'src/a.scss': `@use './order'; @layer own, kit; @import url(./kit.css) layer(kit); ${OWN}` });
  expect([(await app.build(BASE)).warnings, await (await app.open()).style('color')]).toEqual([[], BLUE]);
});

test('sass-layers.loader.ts and less-layers.ts: the bare compilers put the import first', async () => {
  const source = '@layer a; @import url(b.css);';
  for (const { css } of [sass.compileString(source), await less.render(source)]) expect(css).toMatch(/^@import/);
});
