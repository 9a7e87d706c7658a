// Edits a project under the dev server. The judge is a page that is loaded afresh after each edit.
import { expect, vi } from 'vitest';
import { extractCss, loadCss, merge, nativeCss } from 'webpack-fragments';
import { development } from 'webpack-fragments/presets';
import { openPage } from '../support/index.js';
import { expectNothing, findings } from './cases.js';
import { BUNDLERS, dice, fuzz, isPicked, served } from './harness.js';
import { components, modules, sheets } from './hot-edits/subjects.js';

const EDITS = 3;
const CHAINS = { default: {}, 'css-loader': loadCss({ cssLoaderOptions: {} }), 'built-in': nativeCss() };

/** Written last in each edit, so that the page tells when all of it has arrived. */
const edition = (number) => ({ 'src/edition.js': `window.edition = ${number}; import.meta.webpackHot.accept();` });

async function editUnder(engine, seed) {
  const choices = dice(seed);
  const { name, app, config, edit, observe, keepsState } = await choices.pick([
    components,
    components,
    sheets,
    modules,
  ])(seed, engine);
  app.write({ ...edition(0), 'src/index.js': `import './edition.js';\n${app.read('src/index.js')}` });
  // nativeCss() refuses Vue's <style module>.
  const chain = name === 'vue' ? 'default' : choices.pick(Object.keys(CHAINS));
  const lazy = choices.chance();
  // There an edit of a block in Sass is an error; see stopped-executor.ts.
  const isExtracted = choices.chance(0.3) && `${engine} ${name} ${chain}` !== 'rspack svelte css-loader';
  const preset = development({ buildCache: false, report: false, devServer: { lazy } });
  const server = await served(engine, app, merge(config(), preset, CHAINS[chain], isExtracted && extractCss()));
  const page = await openPage(server.url);
  await observe(page);

  for (let number = 1; number <= EDITS; number++) {
    await page.mark();
    edit(choices);
    app.write(edition(number));
    await page.waitForFunction((expected) => window.edition === expected, number);
    const freshPage = await openPage(server.url);
    const fresh = { values: await observe(freshPage) };
    await freshPage.close();
    expect(Object.values(fresh.values).filter(Boolean).length).toBeGreaterThan(8);

    const way = [engine, name, chain, isExtracted && 'extracted', lazy && 'lazy', `edit ${number}`].filter(Boolean);
    const compare = async () => findings({ fresh, [way.join(' ')]: { values: await observe(page) } });
    // Sheets and lazy chunks arrive a moment after the update.
    await vi.waitFor(async () => expect(await compare()).toEqual([]), { timeout: 5000, interval: 250 }).catch(() => {});
    const reloads =
      keepsState && !isExtracted && (await page.wasReloaded()) ? [`${way.join(' ')} reloaded the page`] : [];
    expectNothing([...reloads, ...page.problems.filter((text) => !text.startsWith('404')), ...(await compare())], app);
  }
  await page.close();
  await server.stop();
}

fuzz('a hot update leaves the page as a reload would', 2, async ({ seed }) => {
  for (const engine of Object.keys(BUNDLERS)) if (isPicked(`${engine} served`)) await editUnder(engine, seed);
});
