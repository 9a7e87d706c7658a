// Projects to edit under the dev server. Each has `edit(dice)`, and `observe(page)`, which gives what the page shows.
import { loadLess, loadSass, merge } from 'webpack-fragments';
import { common } from 'webpack-fragments/presets';
import { host, image, project } from '../../support/index.js';
import { casesOf, inFolder } from '../cases.js';
import { componentApps } from '../components/apps.js';
import { dice } from '../harness.js';
import { moduleCase } from '../styles/modules.js';
import { observeModules, observeSheets } from '../styles/observe.js';
import { entryOf, images, remoteSheets } from '../styles/page.js';
import { CONTESTED, sheetCase } from '../styles/sheets.js';

const COUNT = 8;
const otherDice = ({ int }) => dice(int(1, 1e9));

/** An edit rewrites one component in each of some cases. */
export function components(seed) {
  const { framework, app, cases, config, observe } = componentApps(seed, COUNT);
  const edit = (choices) => {
    for (const { id, count, rewrite } of choices.some(cases, 1, COUNT))
      app.write(inFolder(`src/${id}`, rewrite(otherDice(choices), choices.int(0, count - 1))));
  };
  return { name: framework, app, config, observe, edit, keepsState: true };
}

/** An edit puts new cases in the place of some, and the entry takes the update. */
function replacedCases(name, app, seed, { make, write, observe }) {
  const cases = casesOf(seed, make, COUNT);
  cases.forEach(write);
  app.write({ 'src/index.js': `${entryOf(cases)}\nimport.meta.webpackHot.accept();` });
  const edit = (choices) => {
    for (const index of choices.some([...cases.keys()], 1, COUNT))
      write((cases[index] = make(otherDice(choices), cases[index].id, cases[index])));
  };
  const config = () => merge(common(), loadSass(), loadLess());
  return { name, app, config, edit, observe: async (page) => observe(page, cases, await page.result()) };
}

const isLazy = ({ files }) => files['lazy.js'] !== '';

export async function sheets(seed, engine) {
  const app = project({ 'public/public.png': await image(55) });
  const cdn = (await host(app.path('cdn'))).origin;
  return replacedCases('sheets', app, seed, {
    make(choices, id, old) {
      const made = sheetCase(choices, id, cdn);
      // Rspack misses a file that changes as it moves into a new chunk; see docs/engines.md.
      return engine === 'rspack' && old && !isLazy(old) && isLazy(made) ? old : made;
    },
    write: ({ id, files, remote }) =>
      app.write({
        ...inFolder('cdn', remote),
        ...inFolder(`src/${id}`, { ...files, ...images, ...inFolder('sub', images) }),
      }),
    async observe(page, cases) {
      await remoteSheets(page);
      const classes = cases.flatMap(({ id, probes }) => [id, ...Object.keys(probes)]);
      return page.evaluate(observeSheets, { classes, contested: CONTESTED, cdn });
    },
  });
}

export function modules(seed) {
  const app = project({});
  return replacedCases('modules', app, seed, {
    make: moduleCase,
    write: ({ id, files }) => app.write(inFolder(`src/${id}`, { ...files, 'a.png': images['a.png'] })),
    observe: (page, _, loaded) => page.evaluate(observeModules, loaded),
  });
}
