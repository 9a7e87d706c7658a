import { expect } from 'vitest';
import { loadCss, loadLess, loadSass, merge, nativeCss } from 'webpack-fragments';
import { common } from 'webpack-fragments/presets';
import { host, image, openPage, project } from '../support/index.js';
import { CASES, casesOf, expectNothing, findings, inFolder } from './cases.js';
import { fourWays, fuzz } from './harness.js';
import { moduleCase } from './styles/modules.js';
import { observeModules, observeSheets } from './styles/observe.js';
import { entryOf, images, remoteSheets } from './styles/page.js';
import { CONTESTED, sheetCase } from './styles/sheets.js';

/** Most seeds get each bundler's default. The others put webpack on its built-in CSS, or Rspack on css-loader. */
const chainOf = (seed) => ({ 3: nativeCss(), 4: loadCss({ cssLoaderOptions: {} }) })[seed % 5] ?? {};

function runAll(app, seed, observe) {
  const config = () => merge(common(), loadSass(), loadLess(), chainOf(seed), { optimization: { emitOnErrors: true } });
  return fourWays(app, config, async ({ url, errors, warnings }) => {
    const page = await openPage(url);
    const loaded = await page.result();
    await remoteSheets(page);
    const values = await observe(page, loaded);
    await page.close();
    return { values, messages: [...errors, ...warnings] };
  });
}

fuzz('sheets compute what they do unbundled', 1, async ({ seed }) => {
  const app = project({ 'public/public.png': await image(55) });
  const cdn = (await host(app.path('cdn'))).origin;
  const cases = casesOf(seed, (choices, id) => sheetCase(choices, id, cdn));
  for (const { id, files, unbundled, remote } of cases) {
    const assets = { ...images, ...inFolder('sub', images) };
    app.write(inFolder(`src/${id}`, { ...files, ...assets })).write(inFolder('cdn', remote));
    app.write(inFolder(`unbundled/${id}`, { ...unbundled, ...assets }));
  }
  const links = cases.flatMap(({ id, links: files }) =>
    files.map((file) => `<link rel="stylesheet" href="${id}/${file}">`),
  );
  app.write({
    'src/index.js': entryOf(cases),
    'unbundled/index.html': `<!doctype html><meta charset="utf-8">${links.join('')}<body>`,
    'unbundled/public.png': await image(55),
  });

  const probes = Object.assign({}, ...cases.map((item) => ({ [item.id]: '', ...item.probes })));
  const observe = (page) => page.evaluate(observeSheets, { classes: Object.keys(probes), contested: CONTESTED, cdn });
  const browser = { values: await observe(await openPage((await host(app.path('unbundled'))).url)) };
  expect(Object.values(browser.values).filter(Boolean).length).toBeGreaterThan(CASES);
  const runs = await runAll(app, seed, observe);
  expectNothing(
    findings({ browser, ...runs }, (key) => probes[key]),
    app,
  );
});

fuzz('CSS modules mean the same on both bundlers, built and served', 1, async ({ seed }) => {
  const cases = casesOf(seed, moduleCase);
  const app = project({ 'src/index.js': entryOf(cases) });
  for (const { id, files } of cases) app.write(inFolder(`src/${id}`, { ...files, 'a.png': images['a.png'] }));
  const runs = await runAll(app, seed, (page, loaded) => page.evaluate(observeModules, loaded));
  for (const { values } of Object.values(runs)) expect(Object.keys(values).length).toBeGreaterThan(CASES * 2);
  expectNothing(findings(runs), app);
});
