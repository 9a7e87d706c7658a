// A page of component apps, with the config that builds it and the way to look at it.
import { alias, loadLess, loadSass, merge, react, svelte, vue } from 'webpack-fragments';
import { common } from 'webpack-fragments/presets';
import { project } from '../../support/index.js';
import { CASES, casesOf, inFolder } from '../cases.js';
import { observeComponents } from './observe.js';
import { reactWith } from './react.js';
import { CONTESTED } from './style-blocks.js';
import { svelte as svelteSources } from './svelte.js';
import { SHARED_FILES, entryOf, treeCase } from './tree.js';
import { vue as vueSources } from './vue.js';

/** The rules that a generator writes need not match anything. */
export const SVELTE_OPTIONS = { warningFilter: ({ code }) => code !== 'css_unused_selector' };

const styledWith = (styling) => ({ name: styling, sources: reactWith(styling), part: () => react({ styling }) });
const VUE = { name: 'vue', sources: vueSources, part: vue };
const SVELTE = { name: 'svelte', sources: svelteSources, part: () => svelte({ compilerOptions: SVELTE_OPTIONS }) };
const FRAMEWORKS = [styledWith('emotion'), VUE, SVELTE, styledWith('styled-components'), VUE, SVELTE];

/** The project of a seed, which also picks the framework. */
export function componentApps(seed, count = CASES / 3) {
  const { name, sources, part } = FRAMEWORKS[seed % FRAMEWORKS.length];
  const cases = casesOf(seed, (choices, id) => treeCase(choices, id, sources), Math.ceil(count));
  const app = project({ ...SHARED_FILES, 'src/index.js': entryOf(cases) });
  for (const { id, files } of cases) app.write(inFolder(`src/${id}`, files));
  const total = cases.reduce((sum, item) => sum + item.count, 0);
  return {
    framework: name,
    app,
    cases,
    config: () =>
      merge(common(), alias({ '@': app.path('src') }), loadSass(), loadLess(), part(), { performance: false }),
    /** Waits for the lazy components too. One that never comes shows as a difference. */
    async observe(page) {
      const isWhole = (expected) => document.querySelectorAll('[data-component]').length === expected;
      await page.waitForFunction(isWhole, total, { timeout: 10_000 }).catch(() => {});
      return page.evaluate(observeComponents, CONTESTED);
    },
  };
}
