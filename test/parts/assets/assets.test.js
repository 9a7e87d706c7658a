import fs from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import {
  copyFiles,
  loadData,
  loadHandlebars,
  loadMarkdown,
  loadSass,
  optimizeImages,
  sourceMaps,
  vue,
} from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { SAVED_AS, image, project, svg } from '../../support/index.js';

const importing = (...requests) => ({
  'src/index.js': `${requests.map((request, index) => 'import a' + index + ' from ' + JSON.stringify('./' + request) + ';').join('')} window.result = [${requests.map((_, index) => 'a' + index)}];`,
});

test('a Vue template can <use> a part of any small SVG', async () => {
  const page = await project({
    'src/index.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');`,
    'src/App.vue': '<template><svg><use href="./icon.svg#dot" /></svg></template>',
    'src/icon.svg': '<svg xmlns="http://www.w3.org/2000/svg"><circle id="dot" r="5"/></svg>',
  }).run(common(), vue(), production());
  await expect.poll(() => page.$eval('use', (node) => node.getBBox().width)).toBe(10);
});

test('a small SVG sprite stays a file, since a browser refuses a data URL in <use>', async () => {
  const drawing = (inside) => `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg">${inside}</svg>`;
  const dot = '<circle id="dot" r="5"/>';
  const app = project({
    ...importing('symbols.svg', 'defs.svg', 'picture.svg', 'latin.svg', 'wide.svg'),
    'src/symbols.svg': drawing('<symbol id="dot"><circle r="5"/></symbol>'),
    'src/defs.svg': drawing(`<defs>${dot}</defs>`),
    'src/wide.svg': Buffer.from(`\uFEFF${drawing('<symbol/>')}`, 'utf16le'),
    'src/latin.svg': Buffer.from(drawing('<title>caf\xe9</title><defs/>'), 'latin1'),
    'src/picture.svg': drawing(`<!-- <symbol> --><defs/>${dot}`),
  });
  await app.build(common(), production());
  const page = await app.open();
  const [symbols, defs, picture, , wide] = await page.result();
  expect(wide).not.toMatch(/^data:/);
  expect(picture).toMatch(/^data:/);
  await page.evaluate(
    (urls) => (document.body.innerHTML = urls.map((url) => `<svg><use href="${url}#dot"/></svg>`).join('')),
    [symbols, defs],
  );
  await expect.poll(() => page.$$eval('use', (all) => all.map((use) => use.getBBox().width))).toEqual([10, 10]);
});

test('images inline up to the limit, and queries decide otherwise', async () => {
  const app = project({
    ...importing(
      'small.png',
      'big.png',
      'small.png?url',
      'big.png?inline',
      'a.svg?raw',
      'b.ts?raw',
      'c.scss?raw',
      'd.glsl?raw',
    ),
    'src/small.png': await image(4),
    'src/big.png': await image(50),
    'src/a.svg': svg(3),
    'src/b.ts': 'let a: 1;',
    'src/c.scss': '$a: 1;',
    'src/d.glsl': 'void',
  });
  const page = await app.run(common(), loadSass());
  const result = await page.result();
  expect(result.slice(0, 4).map((url) => url.startsWith('data:'))).toEqual([true, false, false, true]);
  expect(await Promise.all(result.slice(0, 4).map(page.imageWidth))).toEqual([4, 50, 4, 50]);
  expect(result.slice(4)).toEqual([svg(3), 'let a: 1;', '$a: 1;', 'void']);
});

test('any legal file name works, from a script, new URL and CSS', async () => {
  const names = ['IMG.PNG', 'a b (1).png', '图 é.png', '100%.png', 'a#b.png', "it's [name]&.png"];
  const files = await Promise.all(names.map(async (name, index) => [`src/${name}`, await image(50 + index)]));
  const app = project({
    ...Object.fromEntries(files),
    ...importing(...names),
    'src/a.css': 'body { background: url("./a b (1).png") }',
  });
  app.write({
    'src/index.js': `import './a.css'; ${app.read('src/index.js')} result.push(new URL('./IMG.PNG', import.meta.url).href);`,
  });
  const page = await app.run(common(), production());
  expect([await Promise.all((await page.result()).map(page.imageWidth)), await page.backgroundWidth()]).toEqual([
    [50, 51, 52, 53, 54, 55, 50],
    51,
  ]);
});

test('fonts, media and a data file under new URL arrive byte for byte', async () => {
  const app = project({
    'src/index.js': `import a from './a.woff2'; import b from './b.MP4'; window.result = Promise.all([a, b, new URL('./c.csv', import.meta.url)].map((url) => fetch(url).then((response) => response.text())));`,
    'src/a.woff2': 'font',
    'src/b.MP4': 'film',
    'src/c.csv': 'a,b',
  });
  expect(await (await app.run(common(), loadData())).result()).toEqual(['font', 'film', 'a,b']);
});

test('copyFiles copies as it is, and leaves the template and junk behind', async () => {
  const script = 'var  spaced = 1; // comment';
  const app = project({
    'src/index.js': '',
    'public/index.html': '<title>Own</title>',
    'public/.well-known/a b.js': script,
    'public/.DS_Store': '',
    'docs/a.txt': 'a',
    'docs/deep/b.psd': '',
  });
  const page = await app.run(
    common(),
    production(),
    sourceMaps({ production: 'linked' }),
    copyFiles({ from: 'docs', to: 'help', ignore: '*.psd' }),
  );
  expect([app.files(/^(?!main|runtime)/), app.read('dist/.well-known/a b.js'), await page.title()]).toEqual([
    ['.well-known/a b.js', 'help/a.txt', 'index.html'],
    script,
    'Own',
  ]);
  await expect(app.build(copyFiles('missing'))).rejects.toThrow(/"missing" does not exist/);
  await expect(app.write({ 'public/main.js': 'mine' }).build(common())).rejects.toThrow(
    /public\/main\.js would replace main\.js/,
  );
});

test('optimizeImages shrinks in production only, never enlarges, and converts', async () => {
  const flat = sharp({ create: { width: 90, height: 90, channels: 3, background: 'red' } });
  const files = {
    'src/loose.png': await flat.png({ compressionLevel: 0 }).toBuffer(),
    'src/tight.jpg': await sharp(await image(99))
      .jpeg({ quality: 5, mozjpeg: true })
      .toBuffer(),
    'src/a.svg': svg(7).replace('><', `><!--${' '.repeat(99)}--><`),
  };
  const app = project({
    ...files,
    ...importing('loose.png', 'tight.jpg?url', 'a.svg?url', 'loose.png?as=webp&url', 'loose.png?as=avif'),
  });
  const sizeOf = (pattern) => fs.statSync(app.path('dist', app.files(pattern)[0])).size;
  const page = await app.run(common(), production(), optimizeImages());
  const urls = await page.result();
  expect(await Promise.all(urls.map(page.imageWidth))).toEqual([90, 99, 7, 90, 90]);
  expect([sizeOf(/png$/) < 1000, sizeOf(/jpg$/) <= files['src/tight.jpg'].length, sizeOf(/svg$/) < 99]).toEqual([
    true,
    true,
    true,
  ]);
  expect([(await sharp(app.path('dist', app.files(/webp$/)[0])).metadata()).format, app.files(/avif$/).length]).toEqual(
    ['webp', 1],
  );
  await app.build(common(), production(), optimizeImages(), { mode: 'development' });
  expect([sizeOf(/png$/), app.files(/webp$/).length]).toEqual([files['src/loose.png'].length, 1]);
});

describe('loadData', () => {
  const ROWS = [
    { name: 'Zoë, jr', zip: '01234' },
    { name: 'a\nb', zip: '' },
  ];
  const SAMPLES = {
    csv: ['name,zip\n"Zoë, jr",01234\n"a\nb",\n', ROWS],
    TSV: ['name\tzip\nZoë, jr\t01234\n"a\nb"\t\n', ROWS],
    xml: [
      '<?xml version="1.0"?>\n<a id="1"><b>01</b><b>é &amp; &#233;</b></a>',
      { a: { '@_id': '1', b: ['01', 'é & é'] } },
    ],
    yaml: ['base: &b\n  a: é\nmore:\n  <<: *b\nmax: .inf\n', { base: { a: 'é' }, more: { a: 'é' }, max: Infinity }],
    toml: ['a = "é"\n[b]\nc = 1979-05-27\n', { a: 'é', b: { c: '1979-05-27' } }],
    json5: ['// comment\n{ a: "é", }', { a: 'é' }],
  };

  test.each([['clean', (text) => text], ...Object.entries(SAVED_AS)])(
    'reads each format saved as %s',
    async (_, save) => {
      const entries = Object.entries(SAMPLES);
      const app = project({
        ...importing(...entries.map(([type]) => `a.${type}`)),
        ...Object.fromEntries(entries.map(([type, [text]]) => [`src/a.${type}`, save(text)])),
      });
      expect(await (await app.run(common(), loadData())).result()).toEqual(entries.map(([, [, value]]) => value));
    },
  );

  test('reads tables as spreadsheets save them', async () => {
    const tables = ['a;b\n1,5;é\n', 'sep=;\na;b\n1,5;é', '\na,b,\n"1,5",é,\n,,\n\n', 'a, b\r"1,5", é\r'];
    const app = project({
      ...importing('0.csv', '1.csv', '2.csv', '3.csv', 'old/4.csv'),
      ...Object.fromEntries(tables.map((text, index) => [`src/${index}.csv`, text])),
      'src/old/4.csv': Buffer.from(tables[0], 'latin1'),
    });
    const page = await app.run(common(), loadData(), loadData({ include: 'src/old', encoding: 'windows-1252' }));
    expect(await page.result()).toEqual(Array.from({ length: 5 }, () => [{ a: '1,5', b: 'é' }]));
  });

  test.each([
    ['csv', 'a,b\n1,2,3'],
    ['csv', 'a,b\n"1'],
    ['csv', Buffer.from('a\né', 'latin1')],
    ['csv', '\na,a'],
    ['xml', '<a>\n</b>'],
    ['yaml', 'a: 1\na: 2'],
    ['toml', 'a = 1\nb ='],
    ['json5', '{\n a b }'],
  ])('a malformed .%s names its file and line (%#)', async (type, text) => {
    await expect(project({ ...importing(`bad.${type}`), [`src/bad.${type}`]: text }).build(loadData())).rejects.toThrow(
      new RegExp(`loadData\\(\\): cannot read src/bad\\.${type}: .*line 2`),
    );
  });
});

test('Markdown, Handlebars and HTML come as markup with their images', async () => {
  const page = await project({
    'src/index.js': `import md, { frontMatter } from './a.md'; import card from './card.hbs'; import part from './part.html';
      document.body.innerHTML = md + card({ name: '<i>', children: [{ name: 'child', children: [] }] }) + part; window.result = frontMatter;`,
    'src/a.md': SAVED_AS['UTF-16 with CRLF'](
      '---\ntitle: Café\n---\n# Hi `${x}`\n\n![a](<./a b.png>)\n\n    <img src="./code.png">',
    ),
    'src/card.hbs': '<p>{{> label}}</p>{{#each children}}{{> card}}{{/each}}',
    'src/partials/label.hbs': '{{name}}<img src="../a b.png">',
    'src/part.html': '<b>part</b><img src="./a%20b.png">',
    'src/a b.png': await image(50),
  }).run(common(), production(), loadMarkdown(), loadHandlebars({ partials: 'src/partials' }));
  expect([await page.result(), await page.locator('h1, p:has(img), b').allTextContents()]).toEqual([
    { title: 'Café' },
    ['Hi ${x}', '', '<i>', 'child', 'part'],
  ]);
  await expect
    .poll(() => page.$$eval('img', (images) => images.map(({ naturalWidth }) => naturalWidth)))
    .toEqual([50, 50, 50, 50]);
});

test('imported HTML brings the files that its inline CSS names, and leaves other URLs there to the page', async () => {
  const page = await project({
    'src/index.js': `import part from './part.html'; document.body.innerHTML = window.result = part;`,
    'src/part.html': `<style>b { background: url(a.png) }</style><b></b><i style="background: url('./a.png')"></i>
      <u style="display: none; background: url(server.png)"></u>`,
    'src/a.png': await image(50),
  }).run(common(), production());
  expect(await page.result()).toContain('url(server.png)');
  expect([await page.backgroundWidth('b'), await page.backgroundWidth('i')]).toEqual([50, 50]);
});
