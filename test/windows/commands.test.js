import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { REACT_APP, configFile, dependency } from '../support/index.js';
import { COMMANDS, ENGINES, windowsProject } from './support.js';

describe.each(ENGINES)('%s', (engine) => {
  const bundler = [COMMANDS[engine], '--config', 'webpack.config.mjs'];

  test('the dev server makes a hot update, and restarts when the config changes', async () => {
    const config = (title) => configFile(`merge(common({ html: { title: '${title}' } }), react(), development())`);
    const app = windowsProject({ 'package.json': {}, ...REACT_APP, ...config('one') });
    const server = await app.listen([COMMANDS.fragments, 'dev', '--engine', engine, '--port', '0']);
    const page = await server.open();
    await page.click('button');
    app.write({ 'src/App.tsx': REACT_APP['src/App.tsx'].replace('first', 'second') });
    await expect.poll(() => page.textContent('button')).toBe('second 1');
    app.write(config('two'));
    await expect.poll(() => page.title().catch(() => ''), { timeout: 90_000 }).toBe('two');
  });

  test('the cache is warm, and follows a patched package and the imports of the config', async () => {
    const app = windowsProject({
      'package.json': {},
      ...configFile(
        `merge(common(), development(), { module: { rules: [{ test: /\\.txt$/, loader: './word.cjs', options: { word: () => word } }] } })`,
        `import { word } from './Word.mjs';`,
      ),
      'word.mjs': `export const word = 'first word';`,
      'word.cjs': `module.exports = function () { console.log('loader ran'); return 'export default ' + JSON.stringify(this.getOptions().word()); };`,
      'src/a.txt': '',
      'src/index.js': `import word from './a.txt'; import dep from 'dep'; console.log(word, dep);`,
      ...dependency('dep', `export default 'old dependency';`),
    });
    // A bundler does not trust the timestamp of a file that was written just before the build.
    const past = new Date(Date.now() - 60_000);
    for (const name of app.files(/./, '.')) fs.utimesSync(app.path(name), past, past);
    expect(await app.succeed(bundler)).toContain('loader ran');
    app.write({ 'node_modules/dep/index.js': `export default 'new dependency';` });
    expect(await app.succeed(bundler)).not.toContain('loader ran');
    expect(app.read('dist/main.js')).toContain('new dependency');
    await app.write({ 'word.mjs': `export const word = 'second word';` }).succeed(bundler);
    expect(app.read('dist/main.js')).toContain('second word');
  });
});

// These do their work before a bundler starts, so the quicker one is enough.
describe('on any engine', () => {
  const engine = 'rspack';
  const bundler = [COMMANDS[engine], '--config', 'webpack.config.mjs'];

  test('a migrated app builds, and preview serves it', async () => {
    const app = windowsProject({
      'package.json': {
        dependencies: { react: '^19.0.0', 'react-dom': '^19.0.0', 'react-scripts': '5.0.1' },
        scripts: { start: 'react-scripts start', build: 'react-scripts build' },
      },
      'public/index.html':
        '<!doctype html>\r\n<link rel="icon" href="%PUBLIC_URL%/img/a.svg">\r\n<div id="root"></div>\r\n',
      'public/img/a.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
      ...REACT_APP,
    });
    await app.succeed([COMMANDS.fragments, 'migrate', '--engine', engine]);
    await app.runScript('build');
    const server = await app.listen([COMMANDS.fragments, 'preview', '--port', '0']);
    const page = await server.open('/some/route');
    expect([await page.textContent('button'), page.problems]).toEqual(['first 0', []]);
    const read = async (url) => (await fetch(server.url + url)).text();
    expect(await read('/img/a.svg')).toBe(app.read('public/img/a.svg'));
    expect(await read('/..%5Cpackage.json')).not.toContain('dependencies');
  });

  test('variables are read in any letter case where the system does so', async () => {
    const app = windowsProject({
      'package.json': {},
      ...configFile('merge(common(), production())'),
      '.env': 'PUBLIC_A=file',
      'src/index.js': 'window.result = [process.env.PUBLIC_A, process.env.PUBLIC_B ?? null];',
    });
    const variables = { Public_A: 'a', public_b: 'b' };
    const asNodeSeesThem = await app.succeed(
      ['-p', `JSON.stringify([process.env.PUBLIC_A ?? 'file', process.env.PUBLIC_B])`],
      variables,
    );
    await app.succeed(bundler, variables);
    expect(await (await app.open()).result()).toEqual(JSON.parse(asNodeSeesThem));
  });
});
