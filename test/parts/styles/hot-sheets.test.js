// Under the dev server, extracted styles follow each edit of the imports.
import { describe, expect, test } from 'vitest';
import { configFile, project } from '../../support/index.js';

const importing = (files, edition) =>
  `${files.map((file) => `import './${file}.css';`).join('')} window.edition = ${edition}; import.meta.webpackHot.accept();`;

/** The imports of one script after each edit, and what the page then computes. */
const EDITS = [
  [[], 'auto'],
  [['one'], '1px'],
  [['one', 'two'], '2px'],
  [['two', 'one'], '1px'],
  [['two'], '2px'],
  [[], 'auto'],
  [['one'], '1px'],
];

describe.each([
  ['css-loader', 'loadCss({ cssLoaderOptions: {} })'],
  ['the built-in CSS', 'nativeCss()'],
])('with %s', (_, chain) => {
  test.each([
    ['an entry', `import './widget.js';`],
    [
      'a lazy chunk',
      `import './base.css'; import('./other.css'); import('./widget.js'); import.meta.webpackHot.accept();`,
    ],
  ])('%s gains its first style, swaps two and loses the last', async (__, entry) => {
    const app = project({
      'src/index.js': entry,
      'src/widget.js': importing([], 0),
      'src/base.css': 'body { left: 0 }',
      'src/other.css': 'body { right: 0 }',
      'src/one.css': 'body { top: 1px }',
      'src/two.css': 'body { top: 2px }',
      ...configFile(`merge(common(), development({ devServer: { lazy: false } }), extractCss(), ${chain})`),
    });
    const page = await (await app.serve()).open();
    const state = () => page.evaluate(() => [window.edition, getComputedStyle(document.body).top]).catch(() => []);
    for (const [edition, [files, top]] of EDITS.entries()) {
      if (edition > 0) app.write({ 'src/widget.js': importing(files, edition) });
      await expect.poll(state).toEqual([edition, top]);
    }
  });

  test('a lazy import that becomes a plain one leaves no old sheet behind', async () => {
    const app = project({
      'src/index.js': `import './base.css'; import('./one.css'); import.meta.webpackHot.accept();`,
      'src/base.css': 'body { left: 0 }',
      'src/one.css': 'body { top: 1px }',
      'src/two.css': 'body { top: 2px }',
      ...configFile(`merge(common(), development({ devServer: { lazy: false } }), extractCss(), ${chain})`),
    });
    const page = await (await app.serve()).open();
    await expect.poll(() => page.style('top')).toBe('1px');
    await page.mark();
    app.write({ 'src/index.js': importing(['base', 'one', 'two'], 1) });
    await expect.poll(() => page.style('top')).toBe('2px');
    expect(await page.wasReloaded()).toBe(false);
  });
});
