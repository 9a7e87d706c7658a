import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadSass, merge, preact, react, svelte } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { BLUE, REACT_APP, RED, REPO, byEngine, configFile, dependency, image, project } from '../../support/index.js';

const BASE = merge(common(), production());

describe('svelte', async () => {
  const FILES = {
    'src/index.ts': `import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body }); document.body.append(document.createElement('p'));`,
    'src/App.svelte': `<script lang="ts">import Label from './Label.svelte'; import Kit from 'kit'; import { counter } from './counter.svelte'; enum Step { One = 1 } let own: number = $state(0);</script>
      <button onclick={() => { counter.n += Step.One; own++; }}>{counter.n} {own}</button><Label /><Kit /><p>a</p>
      <style lang="scss">@use './theme'; p { color: theme.$c; background: url(./a.png) }</style>`,
    'src/Label.svelte': '<b>first</b><style>b { color: blue }</style>',
    'src/counter.svelte.ts': 'export const counter: { n: number } = $state({ n: 0 });',
    'src/_theme.scss': '$c: red;',
    'src/a.png': await image(50),
    ...dependency('kit', { 'package.json': { exports: { svelte: './Kit.svelte' } }, 'Kit.svelte': '<i>kit</i>' }),
  };

  test('has TypeScript, runes in modules, packages, and scoped styles that are extracted', async () => {
    const app = project(FILES);
    const page = await app.run(BASE, svelte(), loadSass());
    await page.click('button');
    const colors = await page.$$eval('p', (all) => all.map((node) => getComputedStyle(node).color));
    expect([
      await page.textContent('button'),
      await page.textContent('i'),
      colors,
      await page.backgroundWidth('p'),
      page.problems,
    ]).toEqual(['1 1', 'kit', [RED, 'rgb(0, 0, 0)'], 50, []]);
    expect([app.output(/css$/).includes('blue'), app.output(/js$/).includes('blue')]).toEqual([true, false]);
    await expect(app.build(BASE, svelte())).rejects.toThrow(/loadSass\(\)/);
    await expect(app.write({ 'src/Label.svelte': '\n{#if}' }).build(BASE, svelte(), loadSass())).rejects.toThrow(
      /Label\.svelte[^]*line 2/,
    );
  });

  test('updates a component and its styles in place', async () => {
    const app = project({ ...FILES, ...configFile('merge(common(), svelte(), loadSass(), development())') });
    const page = await (await app.serve()).open();
    await page.click('button');
    await page.mark();
    for (const word of ['second', 'third']) {
      app.write({ 'src/Label.svelte': `<b>${word}</b><style>b { color: red }</style>` });
      await expect.poll(async () => [await page.textContent('b'), await page.style('color', 'b')]).toEqual([word, RED]);
    }
    expect(await page.textContent('button')).toBe('1 1');
    app.write({ 'src/_theme.scss': '$c: blue;' });
    await expect.poll(() => page.style('color', 'p')).toBe(BLUE);
    expect(await page.wasReloaded()).toBe(false);
  });

  // Once Rspack shows this edit too, stopped-executor.ts can go.
  test('an edit of Sass that css-loader extracts arrives, or Rspack says why it cannot', async () => {
    const parts = 'svelte(), loadSass(), loadCss({ cssLoaderOptions: {} }), extractCss()';
    const app = project({ ...FILES, ...configFile(`merge(common(), development(), ${parts})`) });
    const server = await app.serve();
    const page = await server.open();
    app.write({ 'src/App.svelte': FILES['src/App.svelte'].replace('theme.$c', 'blue') });
    const [outcome, expected] = byEngine(
      [() => page.style('color', 'p'), BLUE],
      [server.log, 'leave extractCss() out'],
    );
    await expect.poll(outcome).toContain(expected);
  });

  test('shows the edit that gives a component an export, and the one that takes it away', async () => {
    const app = project({ ...FILES, ...configFile('merge(common(), svelte(), loadSass(), development())') });
    const page = await (await app.serve()).open();
    await page.mark();
    for (const [word, script] of Object.entries({ second: '<script module>export const n = 1;</script>', third: '' })) {
      app.write({ 'src/Label.svelte': `${script}<b>${word}</b>` });
      await expect.poll(() => page.textContent('b')).toBe(word);
    }
    expect(await page.wasReloaded()).toBe(false);
  });
});

describe('preact', () => {
  const FILES = {
    'src/index.tsx': `import { render } from 'preact'; import { App } from './App'; render(<App />, document.body);`,
    'src/App.tsx': REACT_APP['src/App.tsx'].replace(`'react'`, `'preact/hooks'`),
  };

  test('keeps state across hot updates', async () => {
    const app = project({ ...FILES, ...configFile('merge(common(), preact(), development())') });
    const page = await (await app.serve()).open();
    await page.click('button');
    for (const word of ['second', 'third']) {
      app.write({ 'src/App.tsx': FILES['src/App.tsx'].replace('first', word) });
      await expect.poll(() => page.textContent('button')).toBe(`${word} 1`);
    }
    expect(page.problems).toEqual([]);
  });

  test('recovers when a file that threw as it ran is repaired', async () => {
    const broken = { 'src/App.tsx': `${FILES['src/App.tsx']} throw new Error('broken');` };
    const app = project({ ...FILES, ...broken, ...configFile('merge(common(), preact(), development())') });
    const page = await (await app.serve()).open();
    const buttons = () =>
      page
        .locator('button')
        .allTextContents()
        .catch(() => []);
    // First a page that never rendered, then one that a hot update breaks.
    for (const [index, word] of ['second', 'third'].entries()) {
      if (index > 0) app.write(broken);
      // Not by the overlay: the dev server's client closes that as it connects, if the error came first.
      await expect.poll(() => page.problems.filter((text) => text === 'broken').length).toBeGreaterThan(index);
      app.write({ 'src/App.tsx': FILES['src/App.tsx'].replace('first', word) });
      await expect.poll(buttons).toEqual([`${word} 0`]);
    }
  });

  test('stands in for React with compat', async () => {
    const app = project(REACT_APP);
    const page = await app.run(BASE, preact({ compat: true }));
    await page.click('button');
    expect([await page.textContent('button'), app.output(/js$/).length < 50_000]).toEqual(['first 1', true]);
    await expect(app.build(BASE, preact(), react())).rejects.toThrow(/conflict with react\(\)/);
  });
});

test("React renders in production without minifyJs(), where the bundler's own minifier would run", async () => {
  const page = await project(REACT_APP).run(common(), { mode: 'production' });
  expect(await page.textContent('button')).toBe('first 0');
});

test.each([
  [true, 1],
  [false, 2],
])('with compiler: %s, a child renders %i times', async (compiler, count) => {
  const page = await project({
    ...REACT_APP,
    'src/App.tsx': `import { useState } from 'react'; import { Child } from './Child';
      export function App() { const [count, setCount] = useState(0); return <button onClick={() => setCount(count + 1)}><Child />{count}</button>; }`,
    'src/Child.tsx': `export function Child() { 'use no memo'; window.result = (window.result ?? 0) + 1; return null; }`,
  }).run(BASE, react({ compiler }));
  await page.click('button');
  await expect.poll(() => page.textContent('button')).toBe('1');
  expect(await page.result()).toBe(count);
});

describe.each([
  ['emotion', `import styled from '@emotion/styled';`, `css={{ color: 'blue' }}`],
  ['styled-components', `import styled from 'styled-components';`, 'css="color: blue;"'],
])('styling with %s', (styling, imports, prop) => {
  const FILES = {
    ...REACT_APP,
    'src/App.tsx': `${imports} const Headline = styled.h1\`color: red;\`; export const App = () => <><Headline>a</Headline><p ${prop}>b</p></>;`,
  };

  test('has the css prop, the same names in any folder, and labels in development', async () => {
    const classes = [];
    for (const mode of ['production', 'production', 'development']) {
      const app = project(FILES);
      const page = await app.run(common(), react({ styling }), { mode });
      classes.push(await page.getAttribute('h1', 'class'));
      expect([await page.style('color', 'h1'), await page.style('color', 'p'), app.files(/^\.swc/, '.')]).toEqual([
        RED,
        BLUE,
        [],
      ]);
    }
    expect(classes).toEqual([expect.not.stringContaining('Headline'), classes[0], expect.stringContaining('Headline')]);
  });

  test('a plugin that does not fit is one error, with the versions to install', async () => {
    const name = `@swc/plugin-${styling}`;
    const version = styling === 'emotion' ? '20.9.9' : '14.9.9';
    const app = project({
      ...FILES,
      ...dependency(name, {
        'package.json': { version, main: 'a.wasm' },
        'a.wasm': Buffer.from('0061736d01000000', 'hex'),
      }),
    });
    // In a process of its own, as SWC runs no plugin once one has failed.
    const { output: message } = await app
      .write(configFile(`merge(common(), production(), react({ styling: '${styling}' }))`))
      .cli();
    expect(message).toMatch(new RegExp(`${name} ${version} does not fit[^]*npm install -D ${name}@\\d`));
    expect(message.match(/^ERROR/gm)).toHaveLength(1);
  });

  test('a plugin that fits and crashes does not ask for the versions that are installed', async () => {
    const name = `@swc/plugin-${styling}`;
    const version = JSON.parse(fs.readFileSync(`${REPO}/package.json`, 'utf8')).devDependencies[name].replace('^', '');
    const wasm = Buffer.from('0061736d01000000', 'hex');
    const { output } = await project({
      ...FILES,
      ...dependency(name, { 'package.json': { version, main: 'a.wasm' }, 'a.wasm': wasm }),
      ...configFile(`merge(common(), production(), react({ styling: '${styling}' }))`),
    }).cli();
    expect(output).toContain(`${name} crashed on this file`);
  });
});

test("emotion's label leaves a last declaration without a semicolon alone", async () => {
  const page = await project({
    ...REACT_APP,
    'src/App.tsx': `import { css, css as style } from '@emotion/react'; const size = 2;
      export const App = () => <><h1 css={css\`color: red\`}>a</h1><p css={style\`top: \${size}px\`}>b</p></>;`,
  }).run(common(), react({ styling: 'emotion' }), { mode: 'development' });
  await page.waitForSelector('p');
  expect([await page.style('color', 'h1'), await page.style('top', 'p')]).toEqual([RED, '2px']);
});

test('an inline worker runs beside Fast Refresh', async () => {
  const app = project({
    'src/index.js': `import Inline from './worker.js?worker&inline'; new Inline().onmessage = ({ data }) => (window.result = data);`,
    'src/worker.js': `function Answer() { return 42; } postMessage(Answer());`,
    ...configFile('merge(common(), development(), react())'),
  });
  expect(await (await (await app.serve()).open()).result()).toBe(42);
});
