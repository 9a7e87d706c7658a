// webpack drops a rebuild and starts it over where the module graph that it has reused will not do.
import HtmlWebpackPlugin from 'html-webpack-plugin';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { html, merge } from 'webpack-fragments';
import { configFile, dependency, project } from '../../support/index.js';

const importing = (name) => ({
  'src/index.js': `import { ${name} } from 'kit'; window.result = ${name}; /* uses ${name} */`,
});
const FILES = {
  ...importing('one'),
  ...dependency('kit', {
    'package.json': { name: 'kit', sideEffects: false },
    'index.js': `export { one } from './one.js'; export { two } from './two.js';`,
    'one.js': `export const one = 'first';`,
    'two.js': `export const two = 'second';`,
  }),
};

/** Watches a project, imports other names from the barrel, and gives the error that ends a rebuild, if any. */
async function rebuild(app, config) {
  const results = [];
  const compiler = webpack(
    merge({ mode: 'development', context: app.dir, output: { path: app.path('dist') } }, config),
  );
  const watching = compiler.watch({}, (error) => results.push(error));
  onTestFinished(() => new Promise((resolve) => watching.close(resolve)));
  await expect.poll(() => results.length).toBeGreaterThan(0);
  // More than one edit, as a rebuild that follows another at once does not reuse the graph.
  for (const name of ['two', 'one', 'two']) {
    await new Promise((resolve) => setTimeout(resolve, 500));
    app.write(importing(name));
    await expect.poll(() => results.some(Boolean) || app.read('dist/main.js').includes(`uses ${name}`)).toBe(true);
  }
  return results.find(Boolean);
}

test('the bare html-webpack-plugin does not survive that', async () => {
  const error = await rebuild(project(FILES), { plugins: [new HtmlWebpackPlugin()] });
  expect(error?.message, 'restarted-builds.ts').toContain('Child compilation has already started');
});

test('html() does', async () => {
  const app = project(FILES);
  expect(await rebuild(app, html())).toBeUndefined();
  expect(await (await app.open()).result()).toBe('second');
});

test("under devServer(), so does the user's own plugin, and edits of its template still arrive", async () => {
  const { 'webpack.config.mjs': config } = configFile(
    `merge(devServer(), { mode: 'development', plugins: [new Html({ template: 'page.html' })] })`,
  );
  const app = project({
    ...FILES,
    'page.html': '<title>Old</title>',
    'webpack.config.mjs': `import Html from 'html-webpack-plugin';\n${config}`,
  });
  const page = await (await app.serve()).open();
  const shown = () => page.evaluate(() => [window.result, document.title]).catch(() => {});
  await expect.poll(shown).toEqual(['first', 'Old']);
  app.write(importing('two'));
  await expect.poll(shown).toEqual(['second', 'Old']);
  app.write({ 'page.html': '<title>New</title>' });
  await expect.poll(shown).toEqual(['second', 'New']);
});
