// Generated HTML templates, built and served on both bundlers. The judge is Chromium on the unbundled files.
import http from 'node:http';
import { expect } from 'vitest';
import { html, loadSass, merge, pages } from 'webpack-fragments';
import { common } from 'webpack-fragments/presets';
import { listen, openPage, project } from '../support/index.js';
import { fourWays, fuzz, keep } from './harness.js';
import { observe } from './templates/observe.js';
import { generateSite } from './templates/site.js';

const TYPES = { html: 'text/html', js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };

function hostFiles(files) {
  return listen(
    http.createServer(({ url }, response) => {
      const name = decodeURIComponent(url.split('?')[0].slice(1));
      const type = TYPES[name.split('.').at(-1).toLowerCase()] ?? 'text/plain';
      response.writeHead(name in files ? 200 : 404, { 'content-type': type }).end(files[name]);
    }),
  );
}

fuzz('a page does what its template says', 2, async (dice) => {
  const site = generateSite(dice, 4);
  const app = project({ ...site.sources, 'src/index.js': '' });
  const usesFolders = dice.chance();
  const options = dice.pick([{}, {}, {}, { inline: true }, { nonce: 'abc' }]);
  const folder = usesFolders ? '' : dice.pick(['', 'deep/er/']);
  const output = dice.pick([{}, {}, { publicPath: '/' }]);
  const parts = usesFolders
    ? [pages(options)]
    : site.pages.map(({ name, template }) => html({ filename: `${folder}${name}.html`, template, ...options }));
  const config = () => merge(common({ html: false }), loadSass(), { output }, ...parts);

  const tab = await openPage('about:blank');
  const visit = async (url) => {
    tab.problems.length = 0;
    await tab.goto(url);
    return { ...(await tab.evaluate(observe)), problems: [...tab.problems] };
  };
  const { origin } = await hostFiles(site.plain);
  const expected = [];
  for (const { template } of site.pages) expected.push(await visit(`${origin}/${template}`));
  expect(expected.flatMap(({ problems }) => problems)).toEqual([]);

  await fourWays(app, config, async ({ url, errors, warnings, engine, isServed }) => {
    const way = `${engine} ${isServed ? 'served' : 'built'} ${JSON.stringify({ usesFolders, folder, ...options, ...output })}`;
    const check = (actual, wanted, what) => {
      const isSame = JSON.stringify(actual) === JSON.stringify(wanted);
      if (!isSame) expect.soft(actual, `${what}, ${way}, kept in ${keep(app, 'templates')}`).toEqual(wanted);
    };
    const aboutOrder = warnings.filter((warning) => /in another order|makes run first/.test(warning));
    check([...errors, ...warnings.filter((warning) => !aboutOrder.includes(warning))], [], 'messages');
    for (const [index, { name, bundledScripts }] of errors.length > 0 ? [] : site.pages.entries()) {
      const [actual, wanted] = [await visit(`${url}${folder}${name}.html`), { ...expected[index] }];
      // One bundle cannot run both before and after another script. The build says so, and only then.
      if ((bundledScripts > 1 || options.inline) && aboutOrder.some((warning) => warning.includes(name)))
        for (const seen of [actual, wanted]) seen.order = seen.order?.toSorted();
      check(actual, wanted, name);
    }
    await tab.goto('about:blank');
  });
});
