import { describe, expect, test } from 'vitest';
import { checkout, host, openPage } from '../support/index.js';
import { COMMANDS, ENGINES, windowsProject } from './support.js';

const TEMPLATES = JSON.parse(checkout.read('dist/templates.json'));

/** The templates that `init` writes for an engine. */
const templatesFor = (engine) =>
  Object.keys(TEMPLATES).filter(
    (name) => !TEMPLATES[name].devDependencies[engine === 'webpack' ? '@rspack/core' : 'webpack-hot-middleware'],
  );

/** Wine is slow, so the engines take turns with the templates that both can build. */
function turnsOf(engine) {
  return Object.keys(TEMPLATES).filter((name, index) => {
    const able = ENGINES.filter((other) => templatesFor(other).includes(name));
    return able[index % able.length] === engine;
  });
}

describe.each(ENGINES)('%s', (engine) => {
  test.each(turnsOf(engine))('the %s template builds, and its pages open', async (name) => {
    const app = windowsProject();
    await app.succeed([COMMANDS.fragments, 'init', '.', '--template', name, '--engine', engine]);
    await app.runScript('build');
    expect(app.files(/\.[cm]?js$/)).not.toEqual([]);
    expect(app.output(/\.(html|css|json)$/)).not.toMatch(/%5C|\b[A-Z]:[\\/]/);
    const { url } = await host(app.path('dist'));
    for (const file of app.files(/(?<!^report)\.html$/)) {
      const page = await openPage(url + file);
      await expect.poll(() => page.innerText('body')).toMatch(/\w/);
      // The mock API of a template exists only under the dev server.
      expect(page.problems.filter((problem) => !problem.includes('/api/'))).toEqual([]);
    }
  });
});
