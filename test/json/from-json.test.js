import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { fromJson } from 'webpack-fragments';
import { REPO, SAVED_AS, configFile, dependency, project } from '../support/index.js';

const SOURCES = {
  'src/web.js': 'window.result = [WHO, process.env.NODE_ENV];',
  'src/kit.js': 'export const kit = WHO;',
  ...configFile(`fromJson('build.json')`),
};
const TASKS = {
  use: [['define', { WHO: 'all' }]],
  tasks: {
    web: {
      use: ['common'],
      entry: './src/web.js',
      outputDir: 'dist/web',
      production: { use: ['production'] },
      development: { use: [['define', { WHO: 'developer' }]] },
    },
    kit: { use: [['library', { format: 'cjs' }]], entry: 'src\\kit.js', outputDir: 'dist/kit' },
  },
};

test('each task is a named config, with shared and per-mode additions', async () => {
  const app = project({
    ...SOURCES,
    'build.json': SAVED_AS['UTF-8 with a byte-order mark'](`// a comment\n${JSON.stringify(TASKS)}`),
  });
  await app.cli(['--config-name', 'kit']);
  expect([app.files(), (await app.node(['-p', `require('./dist/kit/index.cjs').kit`])).output]).toEqual([
    ['kit/index.cjs'],
    'all\n',
  ]);
  await app.cli();
  expect([await (await app.open('web/')).result(), app.files(/runtime/).length]).toEqual([['all', 'production'], 1]);
  await app.cli(['--mode', 'development']);
  expect(await (await app.open('web/')).result()).toEqual(['developer', 'development']);
});

test('a single app extends a package, and uses a company preset and a local file', async () => {
  const app = project({
    ...SOURCES,
    ...dependency('@acme/build', {
      'package.json': { type: 'module', exports: { import: './index.js' } },
      'index.js': `import { html, merge } from 'webpack-fragments'; import { common } from 'webpack-fragments/presets'; export default ({ team }) => merge(common(), html({ title: team }));`,
      'build.json': { entry: './src/web.js', use: [['@acme/build', { team: 'Base' }]] },
    }),
    'parts/who.ts': `import { define } from 'webpack-fragments'; export const who = (name: string) => define({ WHO: name });`,
    'build.json': {
      extends: '@acme/build',
      use: [
        ['@acme/build', { team: 'Shop' }],
        ['./parts/who.ts', 'local'],
      ],
    },
  });
  const { code, output } = await app.cli();
  expect(code, output).toBe(0);
  const page = await app.open();
  expect([await page.title(), await page.result()]).toEqual(['Shop', ['local', 'production']]);
});

test.each([
  [
    { tasks: { web: { use: ['common', 'loadSas'] } } },
    /build\.json, at tasks\.web\.use\[1\]: "loadSas" is not a part[^]*Did you mean "loadSass"/,
  ],
  [{ tasks: { web: { outputdir: 'a' } } }, /at tasks\.web\.outputdir: .*Did you mean "outputDir"/],
  [
    { production: { use: [['html', { titel: 'a' }]] } },
    /at production\.use\[0\]: html\(\): option "titel" is unknown. Did you mean "title"/,
  ],
  [{ use: [{ html: {} }] }, /at use\[0\]: .*must be a name/],
  [{ use: ['./gone.js'] }, /"\.\/gone\.js" does not exist/],
  [{ extends: './build.json' }, /at extends: .*in turn/],
  [{ extends: '@acme/gone' }, /npm install -D @acme\/gone/],
  ['{\n"use": [,', /line 2 is not valid JSON/],
])('%#: a mistake is reported with its place', async (content, message) => {
  await expect(fromJson(project({ 'build.json': content }).path('build.json'))()).rejects.toThrow(message);
});

test('the JSON Schema accepts what works and refuses what does not', () => {
  const schema = JSON.parse(fs.readFileSync(path.join(REPO, 'dist/schema.json'), 'utf8'));
  const validate = new Ajv({ strict: false }).compile(schema);
  const valid = [
    TASKS,
    {
      use: [
        './own.js',
        ['@acme/build', { a: 1 }],
        ['production', { report: false }],
        ['sizeBudget', { initial: '150 kB' }],
        ['banner', 'text'],
        ['devServer', { proxy: { '/api': 'http://localhost:1' } }],
      ],
    },
  ];
  const invalid = [
    { task: {} },
    { use: [['html', { titel: 'a' }]] },
    { use: [['library', { format: 'iife' }]] },
    { use: [['common', { loadImages: { inlineLimit: '1' } }]] },
  ];
  expect([valid.map((json) => validate(json)), invalid.map((json) => validate(json))]).toEqual([
    [true, true],
    [false, false, false, false],
  ]);
  expect(schema.definitions.html.properties.title.description).toContain('title');
});
