import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cleanOutput } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { configFile, project } from '../support/index.js';

const FILES = { 'src/index.js': 'console.log(1);', 'src/other.js': 'console.log(2);' };

test('removes what is stale, but for names, globs and patterns to keep', async () => {
  const kept = ['CNAME', 'a.pdf', 'docs/deep/a.txt', 'img/a.png'];
  const app = project({
    ...FILES,
    ...Object.fromEntries([...kept, 'old.js', 'CNAME.bak', 'img/b.gif'].map((name) => [`dist/${name}`, ''])),
  });
  await app.build(cleanOutput({ keep: ['CNAME', 'docs/', 'img\\*.png', /\.pdf$/g] }));
  expect(app.files()).toEqual([...kept, 'main.js']);
});

test('dry lists what would go', async () => {
  const app = project({ ...FILES, 'dist/old.js': '', ...configFile('production({ cleanOutput: { dry: true } })') });
  expect([(await app.cli()).output, app.files(/old/)]).toEqual([
    expect.stringMatching(/old\.js will be removed/),
    ['old.js'],
  ]);
});

test.each([
  ['.', /it is the project folder/],
  ['..', /it holds the project/],
  ['src', /sources/],
  ['src/out', /sources/],
  ['lib', /sources \(lib.a\.js\)/],
  ['link-to-src', /sources/],
  ['../elsewhere', /outside the project[^]*allowOutside/],
  ['link-to-elsewhere/deep', /outside the project/],
])('refuses %s, and touches nothing', async (folder, message) => {
  const app = project({
    'src/index.js': `import '../lib/a.js';`,
    'lib/a.js': 'console.log(1);',
    '../elsewhere/precious.txt': '',
  });
  fs.symlinkSync(app.path('src'), app.path('link-to-src'), 'junction');
  fs.symlinkSync(app.path('../elsewhere'), app.path('link-to-elsewhere'), 'junction');
  const listing = () => [app.files(/./, '.'), app.files(/./, '../elsewhere')];
  const before = listing();
  await expect(app.build(production(), { output: { path: app.path(folder) } })).rejects.toThrow(message);
  expect(listing()).toEqual(before);
});

test('cleans outside the project by option, and never through a link in the output', async () => {
  const app = project({ ...FILES, '../out/old.js': '', 'precious/a.txt': '' });
  fs.symlinkSync(app.path('precious'), app.path('../out/link'), 'junction');
  await app.build(cleanOutput({ allowOutside: true }), { output: { path: app.path('../out') } });
  expect([app.files(/js$/, '../out'), app.files(/./, 'precious')]).toEqual([['main.js'], ['a.txt']]);
});

test('configs that share a folder keep the files of each other, together or run apart', async () => {
  const config = (extra) =>
    configFile(
      `[merge(production(), { name: 'a', entry: { a: './src/index.js' } }), merge(production(), { entry: { ${extra}: './src/other.js' }, output: { uniqueName: 'b' } })]`,
    );
  const app = project({ ...FILES, 'dist/old.js': '', ...config('b') });
  const stems = () => app.files().map((file) => file.split('.')[0]);
  await app.cli();
  expect(stems()).toEqual(['a', 'b', 'runtime', 'runtime']);
  await app.write({ 'src/index.js': 'console.log(3);' }).cli(['--config-name', 'a']);
  expect(stems()).toEqual(['a', 'b', 'runtime', 'runtime']);
  await app.write(config('c')).cli();
  expect(stems()).toEqual(['a', 'c', 'runtime', 'runtime']);
});

test.each(['production', 'development'])('a failed %s build leaves the last good output', async (mode) => {
  const app = project(FILES);
  await app.build(common(), production(), { mode });
  const good = app.snapshot();
  await expect(
    app.write({ 'src/index.js': `import './gone';` }).build(common(), production(), { mode }),
  ).rejects.toThrow(/gone/);
  expect(app.snapshot()).toEqual(good);
});

test('a build in another mode replaces the files of the last', async () => {
  const app = project({ ...FILES, ...configFile('production()') });
  await app.cli(['--mode', 'development']);
  await app.cli();
  expect(app.files(/main/)).toEqual([expect.stringMatching(/^main\.\w{8}\.js$/)]);
});
