// After a hot update, the styles apply as they would after a reload.
import { describe, expect, test } from 'vitest';
import { BLUE, RED, configFile, project } from '../../support/index.js';

const GREEN = 'rgb(0, 128, 0)';
const importing = (...files) =>
  `${files.map((file) => `import './${file}';`).join('')} import.meta.webpackHot.accept();`;

async function opened(parts, files) {
  const app = project({
    'src/index.js': `import './widget.js'; import './theme.css';`,
    'src/theme.css': 'body { color: blue }',
    'src/red.css': 'body { color: red; top: 1px }',
    ...files,
    ...configFile(`merge(common(), development({ devServer: { lazy: false } }), ${parts})`),
  });
  const page = await (await app.serve()).open();
  await page.mark();
  return { app, page };
}

describe.each([
  ['css-loader', 'loadCss({ cssLoaderOptions: {} })'],
  ['the built-in CSS', `nativeCss(), { output: { uniqueName: 'a:b' } }`],
])('with %s', (_, parts) => {
  test('a new import takes its place, and so do imports that swap', async () => {
    const { app, page } = await opened(parts, {
      'src/widget.js': importing(),
      'src/green.css': 'body { color: green; top: 2px }',
    });
    app.write({ 'src/widget.js': importing('red.css', 'green.css') });
    await expect.poll(() => page.style('top')).toBe('2px');
    expect(await page.style('color')).toBe(BLUE);
    app.write({ 'src/widget.js': importing('green.css', 'red.css') });
    await expect.poll(() => page.style('top')).toBe('1px');
    expect([await page.style('color'), await page.wasReloaded()]).toEqual([BLUE, false]);
  });

  test('a new @import comes before the rules of its file', async () => {
    const { app, page } = await opened(parts, { 'src/widget.js': '' });
    app.write({ 'src/theme.css': `@import './red.css'; body { color: green }` });
    await expect.poll(() => page.style('top')).toBe('1px');
    expect([await page.style('color'), await page.wasReloaded()]).toEqual([GREEN, false]);
  });

  test('a module that gains a class keeps its place', async () => {
    const { app, page } = await opened(parts, {
      'src/widget.js': importing('a.module.css'),
      'src/a.module.css': '.a { top: 0 }',
    });
    app.write({ 'src/a.module.css': '.a, .b, :global(body) { color: red; top: 1px }' });
    await expect.poll(() => page.style('top')).toBe('1px');
    expect([await page.style('color'), await page.wasReloaded()]).toEqual([BLUE, false]);
  });

  test('a lazy style stays last', async () => {
    const { app, page } = await opened(parts, {
      'src/widget.js': `import('./red.css'); ${importing()}`,
      'src/new.css': 'body { left: 1px }',
    });
    await expect.poll(() => page.style('color')).toBe(RED);
    app.write({ 'src/widget.js': `import('./red.css'); ${importing('new.css')}` });
    await expect.poll(() => page.style('left')).toBe('1px');
    expect([await page.style('color'), await page.wasReloaded()]).toEqual([RED, false]);
  });
});
