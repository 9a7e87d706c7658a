import http from 'node:http';
import net from 'node:net';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { expect, test } from 'vitest';
import { BLUE, ENGINE, REACT_APP, configFile, listen, openPage, project } from '../../support/index.js';

const served = (files, ...extra) => project({ ...files, ...configFile(`merge(common(), development(), ${extra})`) });
const statusOf = (port, requestPath, headers) =>
  new Promise((resolve, reject) =>
    http
      .get({ host: 'localhost', port, path: requestPath, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject),
  );
const edit = (app, file, from, to) => app.write({ [file]: app.read(file).replace(from, to) });
const STYLED = { 'src/index.js': `import './a.css'; window.result = 'app';`, 'src/a.css': 'body { color: red }' };

test('deep links open the app, a missing asset is a 404, and a foreign host is refused', async () => {
  const server = await served({ ...STYLED, 'public/one.txt': '4', 'public/none.txt': '' }).serve();
  for (const [name, text] of Object.entries({ one: '4', none: '' }))
    expect(await (await server.fetch(`/${name}.txt`)).text()).toBe(text);
  for (const link of ['/team/7/edit', '/v/2.1']) expect(await (await server.open(link)).result()).toBe('app');
  const asPage = { accept: 'text/html' };
  expect([
    await statusOf(server.port, '/missing.js'),
    await statusOf(server.port, '/missing.js', asPage),
    await statusOf(server.port, '/api/none'),
    await statusOf(server.port, '/', { host: 'foreign.example' }),
  ]).toEqual([404, 404, 404, 403]);
  expect(server.log()).not.toMatch(/On Your Network \(IPv4\)/);
});

test('deep links work under a public path, over HTTPS', async () => {
  const server = await served(STYLED, `devServer({ https: true }), { output: { publicPath: '/shop/' } }`).serve();
  expect([
    server.url.split(':')[0],
    await (await server.open('/shop/a/b', { ignoreHTTPSErrors: true })).result(),
  ]).toEqual(['https', 'app']);
});

test('a busy default port moves to the next', async () => {
  const { port } = await listen(net.createServer());
  expect(
    (await served(STYLED).serve([], { [`${ENGINE.toUpperCase()}_DEV_SERVER_BASE_PORT`]: port })).port,
  ).toBeGreaterThan(port);
});

test.each([
  ['injected', ''],
  ['extracted and hashed', 'extractCss(), contentHashOutput()'],
  ['extracted and hashed in production mode', 'production()'],
  ['built-in', 'nativeCss()'],
  ['built-in and extracted', 'nativeCss(), extractCss(), contentHashOutput(), devServer({ poll: 100 })'],
])('a CSS edit applies in place: %s', async (_, parts) => {
  const app = served(
    { ...STYLED, 'src/index.js': `import './a.css'; import('./b.css');`, 'src/b.css': 'body { top: 1px }' },
    parts,
  );
  const page = await (await app.serve()).open();
  await expect.poll(() => page.style('top')).toBe('1px');
  await page.mark();
  edit(app, 'src/a.css', 'red', 'blue');
  await expect.poll(() => page.style('color')).toBe(BLUE);
  edit(app, 'src/b.css', '1px', '2px');
  await expect.poll(() => page.style('top')).toBe('2px');
  expect(await page.wasReloaded()).toBe(false);
});

const STYLED_REACT = {
  ...REACT_APP,
  'src/App.tsx': `import s from './a.module.css'; ${REACT_APP['src/App.tsx'].replace('<button', '<button className={s.a}')}`,
  'src/a.module.css': '.a { color: red }',
};
const VUE_APP = {
  'src/index.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');`,
  'src/App.vue': `<script setup>import { ref } from 'vue'; const count = ref(0);</script>\n<template><button @click="count++">first {{ count }}</button></template>\n<style scoped>button { color: red }</style>`,
};

test.each([
  ['React under SWC', STYLED_REACT, 'src/App.tsx', 'src/a.module.css', 'react()'],
  ['React under Babel', STYLED_REACT, 'src/App.tsx', 'src/a.module.css', `react(), loadScripts({ compiler: 'babel' })`],
  [
    'React with built-in CSS and a DLL',
    STYLED_REACT,
    'src/App.tsx',
    'src/a.module.css',
    `react(), nativeCss(), vendorDll({ packages: ['react', 'react-dom/client'] })`,
  ],
  ['Vue', VUE_APP, 'src/App.vue', 'src/App.vue', 'vue()'],
])('%s keeps its state', async (_, files, component, style, parts) => {
  const app = served(files, parts);
  const page = await (await app.serve()).open();
  await page.click('button');
  edit(app, component, 'first', 'second');
  await expect.poll(() => page.textContent('button')).toBe('second 1');
  edit(app, style, 'red', 'blue');
  await expect.poll(() => page.style('color', 'button')).toBe(BLUE);
  expect([await page.textContent('button'), page.problems]).toEqual(['second 1', []]);
});

test('an edit of the template reaches a page that is still loading', async () => {
  const app = project({
    ...configFile('merge(common(), development())'),
    'src/index.js': 'window.result = document.title;',
    'src/index.html': '<title>one</title>',
  });
  const server = await app.serve();
  const page = await server.open();
  const editWhileLoading = async (route) => {
    edit(app, 'src/index.html', 'one', 'two');
    await expect.poll(async () => (await server.fetch('/')).text()).toContain('two');
    await route.continue();
  };
  await page.route('**/main.js', editWhileLoading, { times: 1 });
  await page.reload({ waitUntil: 'commit' });
  await expect.poll(() => page.evaluate(() => window.result).catch(() => '')).toBe('two');
});

test('an error shows in the overlay until it is fixed, and edits of the template, public/ and .env arrive', async () => {
  const app = served({
    'src/index.js': `fetch('/a.txt').then((response) => response.text()).then((text) => (window.result = text + process.env.PUBLIC_A));`,
    'src/index.html': '<title>one</title>',
    'public/a.txt': 'old ',
  });
  const page = await (await app.serve()).open();
  const state = () => page.evaluate(() => `${document.title} ${window.result}`).catch(() => '');
  edit(app, 'src/index.js', 'fetch', '= fetch');
  await expect.poll(page.overlay).toContain('index.js');
  edit(app, 'src/index.js', '= fetch', 'fetch');
  await expect.poll(page.overlay).toBe('');
  edit(app, 'src/index.html', 'one', 'two');
  await expect.poll(state).toBe('two old undefined');
  app.write({ 'public/a.txt': 'new ' });
  await expect.poll(state).toBe('two new undefined');
  app.write({ '.env': 'PUBLIC_A=!' });
  await expect.poll(state).toBe('two new !');
});

test('a module that leaves the last lazy chunk does not go back to its old code', async () => {
  const accept = 'import.meta.webpackHot.accept();';
  const app = served(
    { 'src/index.js': `import('./a.js'); ${accept}`, 'src/a.js': `window.result = 'old';` },
    'devServer({ lazy: false })',
  );
  const page = await (await app.serve()).open();
  expect(await page.result()).toBe('old');
  await page.mark();
  app.write({ 'src/a.js': `window.result = 'new';`, 'src/index.js': `import './a.js'; window.edition = 1; ${accept}` });
  await page.waitForFunction(() => window.edition);
  expect([await page.result(), await page.wasReloaded()]).toEqual(['new', false]);
});

test('hot updates go on after a lazy CSS module has returned with other classes', async () => {
  const entry = (edition, code) => ({
    'src/index.js': `Promise.resolve(${code}).then(() => (window.edition = ${edition})); import.meta.webpackHot.accept();`,
  });
  const lazy = `import('./a.module.css')`;
  const app = served(
    { ...entry(0, lazy), 'src/a.module.css': '.a { top: 0 }' },
    'nativeCss(), devServer({ lazy: false })',
  );
  const page = await (await app.serve()).open();
  const edits = [{}, entry(1, ''), { 'src/a.module.css': '.b { top: 0 }', ...entry(2, lazy) }, entry(3, lazy)];
  for (const [edition, files] of edits.entries()) {
    app.write(files);
    await expect.poll(() => page.evaluate(() => window.edition).catch(() => {})).toBe(edition);
  }
});

test('a page reloads where a chunk request gets between the check of an update and its apply()', async () => {
  // webpack-dev-server 6 takes these two steps apart.
  const app = served(
    {
      'src/index.js': `import './a.js'; const hot = import.meta.webpackHot; hot.accept();
        window.update = () => hot.check(false).then(() => (import('./b.js'), hot.apply())).catch((error) => error.message);`,
      'src/a.js': `window.result = 'old';`,
      'src/b.js': '',
    },
    'devServer({ lazy: false }), { devServer: { client: false } }',
  );
  const server = await app.serve();
  const page = await server.open();
  app.write({ 'src/a.js': `window.result = 'new';` });
  await expect.poll(async () => (await server.fetch('/main.js')).text()).toContain(`= 'new'`);
  expect(await page.evaluate('update()')).toContain('only allowed in ready status');
  await expect.poll(() => page.evaluate('window.result').catch(() => {})).toBe('new');
});

test('hot updates reach two entries on one page', async () => {
  const script = (name) => ({ [`src/${name}.js`]: `window.${name} = 1; import.meta.webpackHot.accept();` });
  const app = served({ ...script('a'), ...script('b') }, `{ entry: { a: './src/a.js', b: './src/b.js' } }`);
  const page = await (await app.serve()).open();
  await page.mark();
  for (const name of ['a', 'b']) {
    edit(app, `src/${name}.js`, '1', '2');
    await expect.poll(() => page.evaluate(name)).toBe(2);
  }
  expect(await page.wasReloaded()).toBe(false);
});

const LAZY = {
  'src/index.js': `window.load = () => import('./a'); window.never = () => import('./broken');`,
  'src/a.js': 'window.a = 1; import.meta.webpackHot.accept();',
  'src/broken.js': '=',
};

test('with lan, a QR code is printed, and lazy imports and hot updates survive a mapped port', async () => {
  const app = served(LAZY, 'devServer({ lan: true })');
  const server = await app.serve();
  const seen = new Set();
  const mapped = await listen(
    net.createServer((socket) => {
      const upstream = net.connect(server.port, '127.0.0.1');
      for (const side of [socket, upstream]) side.on('error', () => {});
      socket.pipe(upstream).pipe(socket);
    }),
  );
  const page = await openPage(mapped.origin);
  for (const event of ['request', 'websocket'])
    page.on(event, (request) => seen.add(Number(new URL(request.url()).port)));
  await page.reload();
  await page.evaluate(() => window.load());
  edit(app, 'src/a.js', '1', '2');
  await expect.poll(() => page.evaluate('a')).toBe(2);
  expect([[...seen], server.log().includes('ERROR'), /[█▀▄]{7}/.test(server.log())]).toEqual([
    [mapped.port],
    false,
    true,
  ]);
});

test('lazy: false compiles everything at the start', async () => {
  expect((await served(LAZY, 'devServer({ lazy: false })').serve()).log()).toMatch(/ERROR\S* in \.\/src\/broken\.js/);
});

test('a lazy import works in a worker', async () => {
  const app = served(
    {
      'src/index.js': `new Worker(new URL('./worker.js', import.meta.url)).onmessage = ({ data }) => (window.result = data);`,
      'src/worker.js': `import('./a').then(({ a }) => postMessage(a));`,
      'src/a.js': 'export const a = 1;',
    },
    'react()',
  );
  expect(await (await (await app.serve()).open()).result()).toBe(1);
});

test.each(['swc', 'babel'])('with React Refresh under %s, a position maps back to its line', async (compiler) => {
  const config = configFile(`merge(common(), development(), react(), loadScripts({ compiler: '${compiler}' }))`);
  const server = await project({ ...REACT_APP, ...config }).serve();
  const [code, map] = await Promise.all(
    ['/main.js', '/main.js.map'].map(async (url) => (await server.fetch(url)).text()),
  );
  const lines = code.split('\n');
  const line = lines.findIndex((text) => text.includes('[count, setCount]') && !text.includes('useState{'));
  expect(originalPositionFor(new TraceMap(map), { line: line + 1, column: lines[line].length - 1 })).toMatchObject({
    source: expect.stringContaining('src/App.tsx'),
    line: 3,
  });
});

test.each(['{}', 'extractCss()', 'nativeCss()', 'nativeCss(), extractCss()'])(
  'with %s, a lazy import brings styles and CommonJS to a build that had none',
  async (parts) => {
    const server = await served(
      {
        'src/index.js': `import('./lazy.js')`,
        'src/lazy.js': `import './a.css'; import './b.css'; import loaded from './c.cjs'; window.result = loaded();`,
        'src/a.css': 'body { color: blue }',
        'src/b.css': 'body { top: 1px }',
        'src/c.cjs': 'module.exports = () => module.loaded;',
      },
      parts,
    ).serve();
    const page = await server.open();
    expect([await page.result(), await page.style('color'), await page.style('top')]).toEqual([true, BLUE, '1px']);
  },
);
