import { svelte, vitePreprocess } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';
import { build } from 'vite';
import { expect } from 'vitest';
import { host, openPage } from '../support/index.js';
import { expectNothing, findings } from './cases.js';
import { SVELTE_OPTIONS, componentApps } from './components/apps.js';
import { fourWays, fuzz } from './harness.js';

/** Builds with Vite, which is told to rewrite as little as it can. It has no plugin for styles in templates. */
async function builtByVite(app, framework) {
  const plugins = {
    vue: () => vue(),
    svelte: () =>
      svelte({ configFile: false, preprocess: vitePreprocess({ script: true }), compilerOptions: SVELTE_OPTIONS }),
  };
  app.write({
    'index.html': '<!doctype html><meta charset="utf-8"><script type="module" src="/src/index.js"></script>',
  });
  await build({
    root: app.dir,
    configFile: false,
    logLevel: 'silent',
    plugins: [plugins[framework]?.()],
    resolve: { alias: { '@': app.path('src') } },
    build: { outDir: 'dist-vite', target: 'esnext', minify: false, cssMinify: false, assetsInlineLimit: 0 },
  });
  app.write({ 'index.html': null });
  return (await host(app.path('dist-vite'))).url;
}

fuzz('components show what they do under Vite', 2, async ({ seed }) => {
  const { framework, app, cases, config, observe } = componentApps(seed);
  const look = async ({ url, errors = [], warnings = [] }) => {
    const page = await openPage(url);
    const values = errors.length > 0 ? {} : await observe(page);
    await page.close();
    return { values, messages: [...errors, ...warnings, ...page.problems] };
  };
  const vite = await look({ url: await builtByVite(app, framework) });
  expect(Object.keys(vite.values).length, vite.messages.join()).toBeGreaterThan(cases.length * 8);
  expectNothing(findings({ vite, ...(await fourWays(app, config, look)) }), app);
});
