import { expect, test } from 'vitest';
import { html } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { SAVED_AS, image, project, svg } from '../support/index.js';

const TEXT = `Q&A "x" </title><b> $& <%= 1 %>`;

test.each([
  ['the default page', {}],
  [
    'a template with its own',
    {
      'src/index.html':
        '<!doctype html><html><head><!-- <title>a</title> --><title>Own</title><meta name="description" content="a > b"></head><body></body></html>',
    },
  ],
  [
    'a UTF-16 template with no head',
    { 'public/index.html': SAVED_AS['UTF-16 with CRLF']('<!doctype html>\n<svg><title>é</title></svg>') },
  ],
])('title and meta stay text on %s', async (_, files) => {
  const page = await project({
    'src/index.js': 'window.result = [document.compatMode, document.characterSet];',
    ...files,
  }).run(common(), production(), html({ title: TEXT, meta: { description: TEXT } }));
  expect([
    await page.title(),
    await page.getAttribute('meta[name=description]', 'content'),
    await page.result(),
    await page.locator('b').count(),
  ]).toEqual([TEXT, TEXT, ['CSS1Compat', 'UTF-8'], 0]);
});

test('images and the icon of a template load from a page in a folder, under a sub-path', async () => {
  const app = project({
    'src/index.js': '',
    'src/index.html': `<title><%= htmlWebpackPlugin.options.title %></title>\n\n  <!-- note -->
      <img src="./a b.png"><img srcset="a%20b.png 1x"><img src="<%= require('./a b.png') %>"><img src="/b.png"><img src="%PUBLIC_URL%/b.png"><a href="./nowhere.html"></a>`,
    'src/a b.png': await image(50),
    'public/b.png': await image(5),
    'src/icon.svg': svg(7),
  });
  await app.build(
    common({ html: false }),
    production(),
    html({ filename: 'deep/page.html', favicon: 'src\\icon.svg' }),
  );
  const page = await app.open('deep/page.html', { base: '/app/' });
  expect(await page.$$eval('img', (images) => images.map(({ naturalWidth }) => naturalWidth))).toEqual([
    50, 50, 50, 5, 5,
  ]);
  expect([
    await page.title(),
    await page.imageWidth(await page.getAttribute('link[rel=icon]', 'href')),
    app.read('dist/deep/page.html').includes('note'),
  ]).toEqual(['app', 7, false]);
});

test.each([
  [{ 'src/index.html': '<img src="./gone.png">' }, {}, /src\/index\.html: it refers to \.\/gone\.png/],
  [{ 'src/index.html': '<script src="./index.js"></script>' }, {}, /Remove that tag/],
  [{}, { template: 'gone.html' }, /the template "gone.html" does not exist/],
  [{}, { entries: 'mian' }, /no entry "mian".\nDid you mean "main"/],
])('%#: a mistake is named', async (files, options, message) => {
  await expect(project({ 'src/index.js': '', ...files }).build(html(options))).rejects.toThrow(message);
});
