// Scripts that a bundler or a compiler gets wrong when left to itself. Most were found by test/fuzz/scripts.fuzz.js.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadScripts, merge, minifyJs, react, vue } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { RED, SAVED_AS, dependency, project, svg } from '../../support/index.js';

const BASE = merge(common(), production());

/** Builds a project whose index sets `result`, and gives that and the warnings. */
async function outcome(files, ...fragments) {
  const app = files.dir ? files : project(files);
  const { warnings } = await app.build(BASE, ...fragments);
  return [await (await app.open()).result(), warnings];
}

test('a module that is both imported and required runs once', async () => {
  const files = {
    'src/state.js': 'window.runs = (window.runs || 0) + 1;',
    'src/requires.js': `require('./state.js');`,
    'src/index.js': `import './state.js'; import './requires.js'; window.result = window.runs;`,
  };
  expect(await outcome(files)).toEqual([1, []]);
});

test('a module that throws fails each import, not only the first', async () => {
  const files = {
    'src/throws.js': `export const a = 1; throw new Error('broken');`,
    'src/index.js': `const attempt = () => import('./throws.js').then(() => 'loaded', (error) => error.message);
      window.result = [await attempt(), await attempt()];`,
  };
  expect(await outcome(files)).toEqual([['broken', 'broken'], []]);
});

test('parameters stay as written for the default browsers, and keep their meaning', async () => {
  const app = project({
    'src/index.js': `const a = function a({ a, b = a }, ...rest) { return [{ a }, b, rest, (() => { const _a = 9; return a + _a; })()]; };
      window.withDefault = (value = 1) => value; window.result = [a({ a: 1 }, 2), String(withDefault).includes('=1')];`,
  });
  expect(await outcome(app)).toEqual([[[{ a: 1 }, 1, [2], 10], true], []]);
});

test('a percent sign in new URL() is decoded, unless a file has that very name', async () => {
  const files = {
    'src/é @.txt': 'decoded',
    'src/b%20c.txt': 'literal',
    'src/index.js': `const textAt = async (url) => (await fetch(url)).text();
      window.result = [await textAt(new URL('./%C3%A9%20%40.txt', import.meta.url)), await textAt(new URL('./b%20c.txt', import.meta.url))];`,
  };
  expect(await outcome(files)).toEqual([['decoded', 'literal'], []]);
});

test('AMD, CommonJS and packages mean what they do in their own loaders', async () => {
  const files = {
    'package.json': SAVED_AS['UTF-8 with a byte-order mark']('{ "name": "app" }'),
    'tsconfig.json': { compilerOptions: { baseUrl: 'src', paths: { '*': ['elsewhere/*'] } } },
    ...dependency('amd', {
      'index.js': `define(['./b'], function (b) { return b.name; });`,
      'b.js': `define({ name: 'amd' });`,
    }),
    ...dependency('store', `module.exports = 'package';`),
    ...dependency('dep', {
      'index.js': `module.exports = [require('./v'), require('store')];`,
      'v.js': `module.exports = 'js';`,
      'v.ts': `export default 'ts';`,
      'this.js': `exports.a = 7; exports.b = function () { return this.a; };`,
    }),
    'src/store/index.js': `export default 'app';`,
    'src/early.cjs': `exports.a = 1; return; exports.a = 2;`,
    'src/a.html': '<img src="./absent.png">',
    'src/index.js': `import amd from 'amd'; import dep from 'dep'; import v from 'dep/v'; import source from 'dep/v.ts?own'; import store from 'store';
      import { a } from './early.cjs'; import html from './a.html?raw'; window.result = [amd, dep, v, source, store, a, require('dep/this').b(), html];`,
  };
  expect(await outcome(files)).toEqual([['amd', ['js', 'package'], 'js', 'ts', 'app', 1, 7, files['src/a.html']], []]);
});

test('import.meta and URLs mean what they do in a browser', async () => {
  const files = {
    ...dependency('editor', {
      'index.js': `export default new URL('./extra.js', import.meta.url);`,
      'extra.js': 'export const a = 1;',
    }),
    'src/img/a.svg': svg(3),
    'src/base.js': 'export const base = 4;',
    'src/worker.ts': `import { base } from './base'; import { workerUrl } from './urls'; postMessage(workerUrl && (base as number));`,
    'src/urls.js': `export const workerUrl = new URL('./worker.ts', import.meta.url);`,
    'src/p.ts': `import { base } from './base'; registerProcessor('p', class extends AudioWorkletProcessor { n: void = this.port.postMessage(base); process() {} });`,
    'src/lazy.js': `const { url } = import.meta; export default [url, import.meta.url, 'the lazy file'];`,
    'src/index.js': `import extra from 'editor'; import { workerUrl } from './urls';
      const text = async (url) => (await fetch(url)).text(), answer = (port) => new Promise((done) => (port.onmessage = ({ data }) => done(data)));
      const name = ['a'][Math.floor(Math.random())], context = new OfflineAudioContext(1, 128, 8000);
      await context.audioWorklet.addModule(new URL('./p.ts', import.meta.url));
      const [first, second, mark] = (await import('./lazy')).default;
      window.result = [await text(new URL(\`./img/\${name}.svg\`, import.meta.url).href), await text(import.meta.resolve('./img/a.svg')), await text(extra),
        await answer(new AudioWorkletNode(context, 'p').port), await answer(new Worker(workerUrl)), first === second, (await text(first)).includes(mark)];`,
  };
  expect(await outcome(files)).toEqual([[svg(3), svg(3), 'export const a = 1;', 4, 4, true, true], []]);
});

test('a script that a package names by URL brings its imports, as the worker of monaco-editor must', async () => {
  const files = {
    ...dependency('editor', {
      'index.js': `export const forNode = () => new URL('./for-node.js', import.meta.url);
        const code = \`import(\${JSON.stringify(new URL('./worker.js', import.meta.url))})\`;
        export const worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })), { type: 'module' });`,
      'worker.js': `import url from './a.txt?url'; fetch(url).then((response) => response.text()).then(postMessage);`,
      'a.txt': 'text',
      'for-node.js': `import './files.js';`,
      'files.js': `import 'node:fs'; import 'not-installed';`,
    }),
    'src/index.js': `import { forNode, worker } from 'editor';
      worker.onmessage = async ({ data }) => (window.result = [data, await (await fetch(forNode())).text()]);`,
  };
  expect(await outcome(files)).toEqual([['text', `import './files.js';`], []]);
});

test.each(['./', ''])(
  'a worker in a folder finds its chunks and assets under the public path "%s"',
  async (publicPath) => {
    const app = project({
      'src/index.js': `new Worker(new URL('./worker.js', import.meta.url)).onmessage = ({ data }) => (window.result = data);`,
      'src/worker.js': `import('./lazy.js').then(async ({ url }) => postMessage(await (await fetch(url)).text()));`,
      'src/lazy.js': `export { default as url } from './a.txt?url';`,
      'src/a.txt': 'text',
    });
    await app.build(BASE, { output: { publicPath, chunkFilename: 'static/js/[name].js' } });
    expect(await (await app.open('', { base: '/shop/' })).result()).toBe('text');
  },
);

test('import.meta has no dirname in a page, unless the config asks for one', async () => {
  const files = { 'src/index.js': 'window.result = [typeof import.meta.dirname, typeof import.meta.filename];' };
  expect(await outcome(files)).toEqual([['undefined', 'undefined'], []]);
  expect(await outcome(files, { node: { __dirname: true, __filename: true } })).toEqual([['string', 'string'], []]);
});

test('a computed URL works in a Vue component', async () => {
  const files = {
    'src/img/a.svg': svg(3),
    'src/index.js': `import App from './App.vue'; window.result = await (await fetch(App.urlOf('a'))).text();`,
    'src/App.vue':
      '<script>export default { urlOf: (name) => new URL(`./img/${name}.svg`, import.meta.url).href };</script>',
  };
  expect(await outcome(files, vue())).toEqual([svg(3), []]);
});

test('an inline worker holds what it imports by a computed name, and the page keeps its lazy chunks', async () => {
  const app = project({
    'src/index.js': `import Inline from './worker.js?worker&inline'; const { word } = await import('./lazy.js');
      new Inline({ name: 'a' }).onmessage = ({ data }) => (window.result = [data, word]);`,
    'src/worker.js': 'import(`./jobs/${self.name}.js`).then((job) => postMessage(job.default));',
    'src/jobs/a.js': `export default 'done';`,
    'src/lazy.js': `export const word = 'later';`,
  });
  expect([await outcome(app), app.output(/^main/).includes('later')]).toEqual([[['done', 'later'], []], false]);
});

test('JSON may have its extension in capitals', async () => {
  const files = { 'src/index.js': `import data from './A.JSON'; window.result = data;`, 'src/A.JSON': '{ "a": 1 }' };
  expect(await outcome(files)).toEqual([{ a: 1 }, []]);
});

test('what cannot be bundled as it is written gets a warning with the fix', async () => {
  const [, warnings] = await outcome({
    'src/api.js': 'export const a = 1; export function b() { return this.a; }',
    'src/both.js': `export * from './api.js';`,
    'src/index.js': `import './api.js'; window.result = 1; window.later = (name) => [new URL(name, import.meta.url),
      new URL(/* webpackIgnore: true */ name, import.meta.url), new URL(\`./w/\${name}.ts\`, import.meta.url), new URL('./both.js', import.meta.url)];`,
  });
  const causes = ['reads this.a', 'a computed start', 'computed URL cannot be bundled', 'both.js is copied as it is'];
  expect([warnings.length, causes.filter((cause) => !warnings.join().includes(cause))]).toEqual([4, []]);
});

test('each workspace follows its own tsconfig', async () => {
  const probe = `import config from '~/config'; let kind; const note: any = (_: any, second: any) => void (kind = typeof second); class A { @note m() {} }`;
  const paths = { '~/*': ['./src/*'] };
  const app = project({
    'tsconfig.json': { compilerOptions: { paths } },
    'src/config.ts': `export default 'app';`,
    'src/index.ts': `import ui from 'ui'; ${probe} window.result = [config, kind, ui];`,
    'ui/package.json': { main: 'src/index.ts' },
    'ui/tsconfig.json': { compilerOptions: { paths, experimentalDecorators: true } },
    'ui/src/config.ts': `export default 'ui';`,
    'ui/src/index.ts': `${probe} export default [config, kind];`,
    'node_modules/.keep': '',
  });
  fs.symlinkSync(app.path('ui'), app.path('node_modules/ui'), 'junction');
  expect(await outcome(app)).toEqual([['app', 'object', ['ui', 'string']], []]);
  await expect(app.write({ 'ui/tsconfig.json': '{{' }).build(BASE)).rejects.toThrow(/ui.tsconfig\.json.*line 1/);
});

test('a standard decorator works on a private accessor, and class names can be kept', async () => {
  const source = `const twice = (value: any) => ({ get(this: unknown) { return value.get.call(this) * 2; } });
    class Counter { @twice accessor #n = 2; read() { return this.#n; } } class Named {}
    window.result = [new Counter().read(), [new Named(), new Named()][Math.round(Math.random())].constructor.name];`;
  const kept = minifyJs({ minifierOptions: { keep_classnames: true } });
  expect(await outcome({ 'src/index.ts': source }, kept)).toEqual([[4, 'Named'], []]);
});

test('two classes of one name both keep it on request', async () => {
  const files = {
    'src/a.js': 'export class Item {}',
    'src/b.js': 'export class Item {}',
    'src/index.js': `import * as a from './a'; import * as b from './b'; window.result = [a.Item, b.Item].map(({ name }) => name);`,
  };
  const kept = minifyJs({ minifierOptions: { keep_classnames: true } });
  expect(await outcome(files, kept)).toEqual([['Item', 'Item'], []]);
});

test('legacy decorators and old browsers keep what tsc means', async () => {
  const files = {
    '.browserslistrc': 'chrome 70',
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'src/index.ts': `const seen: string[] = []; const note: any = (_: any, key: string) => void seen.push(key); const wrap: any = (Base: any) => class extends Base {};
      @wrap export class A { @note accessor n: number = 2; static accessor s = 3; static first = A.s; static make(): A { return new A(); } }
      const o = { is() { return this === o; } }; window.result = [A.make() instanceof A, A.make().n, A.first, seen, (o?.is)!()];`,
  };
  expect(await outcome(files)).toEqual([[true, 2, 3, ['n'], true], []]);
});

test.each([
  ['emotion', '@emotion/styled'],
  ['styled-components', 'styled-components'],
])('the transform for %s leaves URLs and strings in a template as they are', async (styling, name) => {
  const page = await project({
    'src/index.jsx': `import { createRoot } from 'react-dom/client'; import styled from '${name}';
      const P = styled.p\`background: url(data:image/png;base64,ab//cd);\n --text: "é  /* b */ , c"; color: \${'red'};\`; createRoot(root).render(<P />);`,
  }).run(BASE, react({ styling }));
  await page.waitForSelector('p', { state: 'attached' });
  expect(await Promise.all(['background-image', '--text', 'color'].map((key) => page.style(key, 'p')))).toEqual([
    'url("data:image/png;base64,ab//cd")',
    '"é  /* b */ , c"',
    RED,
  ]);
});

test.each(['emotion', 'styled-components'])('the transform for %s takes an import in any script', async (styling) => {
  // One of these has a letter across every byte of the path up to the twentieth.
  const names = ['Компоненты', 'aКомпоненты'];
  const files = Object.fromEntries(
    names.map((name) => [`src/${name}.js`, 'window.result = (window.result ?? 0) + 1;']),
  );
  const app = project({ ...files, 'src/index.js': names.map((name) => `import './${name}.js';`).join('') });
  expect(await (await app.run(BASE, react({ styling }))).result()).toBe(2);
});

test('a comment or a string asks for no macro, Flow or JSX pragma', async () => {
  const source = `// Not a pragma: @jsx h\nwindow.result = ["@flow", "import './a.macro'"].length;`;
  const app = project({ 'src/index.js': source }, { bare: true });
  expect(await outcome(app, loadScripts({ macros: true, flow: true }))).toEqual([2, []]);
});

test("the options for another tool's conventions need no Babel", async () => {
  const app = project(
    {
      'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      ...dependency('store', `module.exports = 'package';`),
      ...dependency('react', {
        'jsx-runtime.js': 'exports.jsx = (tag) => tag;',
        'package.json': { version: '19.0.0' },
      }),
      'src/store/index.js': '',
      'src/a.js': `export default 'js';`,
      'src/a.web.js': `export default (n: number): string => <web />;`,
      'src/index.js': `import store from 'store'; import a from 'a'; const seen = []; const note = (_, key) => void seen.push(key);
        class Up { set v(n) { seen.push(n); } } class Down extends Up { v = 1; static s = 2; #p() {} @note m() {} } new Down(); window.result = [store, a(), seen];`,
    },
    { bare: true },
  );
  const options = {
    flow: 'all',
    decorators: 'legacy',
    classFields: 'assign',
    baseUrl: 'last',
    extensions: ['.web.js', '.js'],
  };
  expect(await outcome(app, loadScripts(options))).toEqual([['package', 'web', ['m', 1]], []]);
});

test.each(['swc', 'babel'])("polyfills: 'entry' ships only what the targets lack, with %s", async (compiler) => {
  const app = project({
    '.browserslistrc': 'chrome 109',
    'src/index.js': `import 'core-js/es/array'; window.result = [1, 2].toReversed();`,
  });
  await app.build(common({ loadScripts: { compiler, polyfills: 'entry' } }), { mode: 'development', devtool: false });
  expect(
    ['es.array.to-reversed', 'es.array.map'].map((name) => app.output(/js$/).includes(`modules/${name}.js`)),
  ).toEqual([true, false]);
  const page = await app.open();
  await page.addInitScript(() => delete Array.prototype.toReversed);
  await page.reload();
  expect(await page.result()).toEqual([2, 1]);
});
