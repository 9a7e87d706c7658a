import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ENGINE, RED, REPO, configFile, listen, project, shellEnv, startServer } from '../support/index.js';

const BIN = path.join(REPO, 'dist/src/cli/main.js');
/** Time enough for a server to stop, and not for the next one to start. */
const STOP_TIME = 300;

async function start(app, command, ready) {
  const server = await startServer(
    process.execPath,
    [BIN, command, '--engine', ENGINE, '--port', '0'],
    { cwd: app.dir, env: shellEnv() },
    ready,
  );
  onTestFinished(() => server.stop('SIGTERM'));
  return server;
}

/** The page's result, which is nothing while it reloads. */
const resultOf = (page) => () => page.evaluate(() => window.result).catch(() => undefined);

test('an edit of tsconfig, browserslist, or a PostCSS or Babel config takes effect under the dev server', async () => {
  const paths = (file) => ({ 'tsconfig.json': { compilerOptions: { paths: { word: [file] } } } });
  const app = project({
    ...configFile('merge(common(), development())'),
    ...paths('./src/a.js'),
    'src/index.js': `import word from 'word'; import './a.css'; window.result = [word, String(() => window?.a).includes('?.'), getComputedStyle(document.body).color, 'plain'].join();`,
    'src/a.js': `export default 'a';`,
    'src/b.js': `export default 'b';`,
    'src/a.css': 'body { color: blue }',
  });
  const server = await app.serve();
  onTestFinished(() => server.stop('SIGTERM'));
  const page = await server.open();
  for (const [files, expected] of [
    [{}, /^a,true/],
    [paths('./src/b.js'), /^b,true/],
    [{ '.browserslistrc': 'chrome 70' }, /^b,false/],
    [
      {
        'postcss.config.cjs': `module.exports = { plugins: [(root) => root.walkDecls((item) => void (item.value = 'red'))] };`,
      },
      RED,
    ],
    [
      {
        'babel.config.cjs': `module.exports = { plugins: [() => ({ visitor: { StringLiteral({ node }) { if (node.value === 'plain') node.value = 'babel'; } } })] };`,
      },
      /babel$/,
    ],
  ]) {
    app.write(files);
    await expect.poll(async () => String(await resultOf(page)())).toMatch(expected);
  }
});

// webpack reloads by itself where it is the update's list that fails.
const UPDATE_FILES = ENGINE === 'rspack' ? ['json', 'js'] : ['js'];

test.each(UPDATE_FILES)('a page whose hot update (%s) a restart has cut off catches up', async (extension) => {
  const app = project({ ...configFile('merge(common(), development())'), 'src/index.js': `window.result = 'old';` });
  const server = await app.serve();
  onTestFinished(() => server.stop('SIGTERM'));
  const page = await server.open();
  await expect.poll(resultOf(page)).toBe('old');
  await page.route(`**/*.hot-update.${extension}`, (route) => route.abort(), { times: 1 });
  const failed = page.waitForEvent('requestfailed');
  app.write({ 'src/index.js': `window.result = 'new';` });
  await failed;
  app.write({ '.browserslistrc': 'chrome 100' });
  await expect.poll(resultOf(page)).toBe('new');
});

test('a page hears nothing of a build that a restart follows', async () => {
  // The plugin edits the file as the build ends, so that the build always comes before the restart.
  const plugin = `(compiler) => compiler.hooks.emit.tap('Edit', () => {
    if (fs.readFileSync('src/index.js', 'utf8').includes('new')) fs.writeFileSync('.browserslistrc', 'chrome 100');
  })`;
  const app = project({
    ...configFile(
      `merge(common(), development(), define({ PID: process.pid }), { plugins: [${plugin}] })`,
      `import fs from 'node:fs';`,
    ),
    'src/index.js': `window.result = ['old', PID];`,
  });
  const server = await app.serve();
  onTestFinished(() => server.stop('SIGTERM'));
  const page = await server.open();
  // A page that connects only after the build is told of it in any case.
  await Promise.all([
    page.waitForEvent('websocket').then((socket) => socket.waitForEvent('framereceived')),
    page.reload(),
  ]);
  const [, first] = await page.result();
  const asked = [];
  page.on('request', (request) => request.url().includes('hot-update') && asked.push(request));
  app.write({ 'src/index.js': `window.result = ['new', PID];` });
  await expect.poll(resultOf(page)).toEqual(['new', expect.toSatisfy((pid) => pid !== first)]);
  // Only the new server has been asked, which knows of no update.
  const statuses = await Promise.all(asked.map(async (request) => (await request.response())?.status()));
  expect(new Set(statuses)).toEqual(new Set([404]));
});

/** Serves and opens a page whose result tells which process has built it. */
async function servePid() {
  const app = project({
    ...configFile('merge(common(), development(), define({ PID: process.pid }))'),
    'src/index.js': 'window.result = PID;',
  });
  const server = await app.serve();
  onTestFinished(() => server.stop('SIGTERM'));
  const page = await server.open();
  return { app, server, page };
}

test('a page that is loading as a restart begins comes through, the first time and later', async () => {
  const { app, server, page } = await servePid();
  for (const restarts of [1, 2]) {
    const before = await page.result();
    const restartWhileLoading = async (route) => {
      app.write({ '.browserslistrc': `chrome 10${restarts}` });
      await expect.poll(() => server.log().match(/Restarting/g)?.length).toBe(restarts);
      await route.continue();
    };
    await page.route('**/main.js', restartWhileLoading, { times: 1 });
    await page.reload();
    await expect.poll(resultOf(page)).toSatisfy((pid) => pid > 0 && pid !== before);
  }
});

test.each([
  ['the list of an update that a new server does not know', 'json', { '.browserslistrc': 'chrome 100' }],
  ['an update that no module accepts', 'js', { 'src/index.js': 'window.result = +PID;' }],
])('a page that gets %s as a restart begins comes through', async (_, extension, edit) => {
  const { app, server, page } = await servePid();
  await page.result();
  const restarts = () => server.log().split('Restarting').length;
  const restartThenAnswer = async (route) => {
    const [response, before] = [await route.fetch(), restarts()];
    app.write({ 'tsconfig.json': { compilerOptions: { strict: true } } });
    await expect.poll(restarts).toBe(before + 1);
    await sleep(STOP_TIME);
    await route.fulfill({ response });
  };
  await page.route(`**/*.hot-update.${extension}`, restartThenAnswer, { times: 1 });
  const reload = page.waitForEvent('requestfinished', (request) => request.isNavigationRequest());
  app.write(edit);
  await reload;
  const stopping = await page.result();
  await expect.poll(resultOf(page)).toSatisfy((pid) => pid > 0 && pid !== stopping);
});

test('the edit of a global const enum applies, also after a save with a syntax error', async () => {
  const app = project({
    ...configFile('merge(common(), development())'),
    'tsconfig.json': {},
    'src/types.d.ts': 'declare const enum Size { Small = 1 }',
    'src/index.ts': 'window.result = Size.Small;',
  });
  const server = await app.serve();
  onTestFinished(() => server.stop('SIGTERM'));
  const page = await server.open();
  app.write({ 'src/types.d.ts': 'declare const enum Size { Small = }' });
  await expect.poll(server.log).toContain('src/types.d.ts cannot be parsed');
  app.write({ 'src/types.d.ts': 'declare const enum Size { Small = 2 }' });
  await expect.poll(resultOf(page)).toBe(2);
});

test.each(['serve', 'dev'])('a file that is written while %s starts up applies', async (command) => {
  const generator = `(compiler) => compiler.hooks.initialize.tap('Generate', () =>
    fs.writeFileSync('src/types.d.ts', 'declare const enum Size { Small = 2 }'))`;
  const app = project({
    ...configFile(`merge(common(), development(), { plugins: [${generator}] })`, `import fs from 'node:fs';`),
    'tsconfig.json': {},
    'src/types.d.ts': 'declare const enum Size { Small = 1 }',
    'src/index.ts': 'window.result = Size.Small;',
  });
  const server = await (command === 'dev' ? start(app, 'dev') : app.serve());
  onTestFinished(() => server.stop('SIGTERM'));
  await expect.poll(server.log).toMatch(/Restarting[^]*Local:[^]*compiled/);
  expect(await (await server.open()).result()).toBe(2);
  expect(server.log().match(/Restarting/g)).toHaveLength(1);
});

test('dev restarts for a file that the config imports, and outlives a broken one', async () => {
  const app = project({
    ...configFile('merge(common(), development(), define({ WORD: word }))', `import word from './word.mjs';`),
    'word.mjs': `export default 'first';`,
    'src/index.js': 'window.result = WORD;',
  });
  const server = await start(app, 'dev');
  const page = await server.open();
  expect(await page.result()).toBe('first');
  app.write({ 'word.mjs': `throw new Error('half-written'); export default 1;` });
  await expect.poll(server.log).toMatch(/half-written[^]*Waiting for the next change/);
  app.write({ 'word.mjs': `export default 'second';` });
  await expect.poll(resultOf(page)).toBe('second');
  await server.stop('SIGTERM');
  await expect(server.fetch('/')).rejects.toThrow();
});

test('a page that is loading as dev restarts for its config comes through', async () => {
  const config = (word) => configFile(`merge(common(), development(), define({ WORD: '${word}' }))`);
  const app = project({ ...config('first'), 'src/index.js': 'window.result = WORD;' });
  const server = await start(app, 'dev');
  const page = await server.open();
  const restartWhileLoading = async (route) => {
    app.write(config('second'));
    await expect.poll(server.log).toContain('Restarting');
    await sleep(STOP_TIME);
    await route.continue();
  };
  await page.route('**/main.js', restartWhileLoading, { times: 1 });
  await page.reload();
  await expect.poll(resultOf(page)).toBe('second');
});

test('preview serves the last build as a host would, and nothing else', async () => {
  const backEnd = await listen(http.createServer((request, response) => response.end(`back end ${request.url}`)));
  const app = project({
    ...configFile(`byMode({ common: merge(common(), mockApi()), development: devServer({ proxy: { '/api': { target: '${backEnd.origin}', rewrite: '/v1' } } }),
      production: merge(production(), compress({ threshold: 0 }), { output: { publicPath: '/shop/' } }) })`),
    'mock/a.json': { route: 'GET /api/a', response: 'mock' },
    'public/ü 100% #.txt': 'odd name',
    'src/index.js': `fetch('/api/a').then(async (response) => (window.result = await response.text()));`,
    'secret.txt': 'secret',
  });
  expect(await app.node([BIN, 'preview', '--engine', ENGINE])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no build in dist'),
  });
  await app.cli();
  app.write({ 'src/index.js': 'not built', 'dist/.hidden': 'secret' });
  fs.symlinkSync(app.path('secret.txt'), app.path('dist/link.txt'));
  const server = await start(app, 'preview', /Serving dist/);
  for (const url of ['/', '/shop/team/7']) expect(await (await server.open(url)).result()).toBe('back end /v1/a');

  const get = (url, headers) =>
    new Promise((resolve) =>
      http.get({ host: 'localhost', port: server.port, path: url, headers }, (response) => resolve(response.resume())),
    );
  const script = `/shop/${app.files(/^runtime.*js$/)[0]}`;
  expect((await get(script, { 'accept-encoding': 'br' })).headers).toMatchObject({
    'content-encoding': 'br',
    'content-type': 'text/javascript',
  });
  expect(await (await server.fetch(`/shop/${encodeURIComponent('ü 100% #.txt')}`)).text()).toBe('odd name');
  for (const url of [
    '/shop/gone.js',
    '/shop/../secret.txt',
    '/shop/..%2fsecret.txt',
    '/shop/%2e%2e%5csecret.txt',
    '/shop/link.txt',
    '/shop/.hidden',
    '/shop/%00',
  ])
    expect([url, (await get(url)).statusCode]).toEqual([url, 404]);
  expect((await get(script, { host: 'example.com' })).statusCode).toBe(403);
});
