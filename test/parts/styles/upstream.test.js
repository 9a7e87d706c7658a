// Faults of the bare tools that we work around. Each test fails once its fault is mended, and names the code that can then go.
import { transform } from 'esbuild';
import { transform as lightning } from 'lightningcss';
import { expect, test } from 'vitest';
import { ENGINE, byEngine, project, svg } from '../../support/index.js';

/** Builds with no part of ours. */
const buildBare = (app, ...configs) =>
  app.build(
    {
      mode: 'production',
      output: { path: app.path('dist') },
      optimization: { minimize: false },
      experiments: { css: true },
    },
    ...configs,
  );
const builtIn = (parser) => ({
  module: { rules: [{ test: /\.css$/, type: 'css/auto', parser: { namedExports: false, ...parser } }] },
});

test('esbuild moves a declaration before a nested rule', async () => {
  const css = 'a { @media screen { top: 2px } top: 1px }';
  const { code } = await transform(css, { loader: 'css', target: 'chrome100' });
  expect(code, 'nested-declarations.ts').toMatch(/1px[^]*2px/);
});

test('esbuild loses the second selector of a list for an & in parentheses', async () => {
  const { code } = await transform('a, b { :not(&) { top: 0 } }', { loader: 'css', target: 'chrome80' });
  expect(code, 'whole-parents.ts').not.toContain('b');
});

test("esbuild loses the parent's combinator for an & in parentheses", async () => {
  const { code } = await transform('a > b { :not(&) { top: 0 } }', { loader: 'css', target: 'chrome100' });
  expect(code, 'whole-parents.ts').toContain(':not(a b)');
});

test('Lightning CSS drops an important declaration for a later plain one', () => {
  const css = 'a { top: 1px !important } b { top: 2px } a { top: 3px }';
  const { code } = lightning({ filename: 'a.css', code: Buffer.from(css) });
  expect(String(code), 'important-rules.ts').not.toContain('important');
});

test('Lightning CSS moves a block of a layer past one that is under a condition', () => {
  const css = '@layer a { a { top: 1px } } @media screen { @layer a { a { top: 2px } } } @layer a { a { top: 3px } }';
  const { code } = lightning({ filename: 'a.css', code: Buffer.from(css) });
  expect(String(code), 'layer-blocks.ts').toMatch(/3px[^]*2px/);
});

test('Lightning CSS misreads an & under two parents', () => {
  const code = Buffer.from('p { &.a { .b& { top: 0 } } }');
  const result = lightning({ filename: 'a.css', code, targets: { chrome: 100 << 16 } });
  expect(String(result.code), 'lightning-nesting.ts').toContain('.bp.a');
});

test('Lightning CSS misreads a scope inside a rule', () => {
  const { code } = lightning({ filename: 'a.css', code: Buffer.from('a { @scope (> b) { i { top: 0 } } }') });
  expect(String(code), 'lightning-nesting.ts').toContain('(:scope > b)');
});

test('css-loader misreads layers, plain sheets and animations', async () => {
  const app = project({
    'src/index.js': `import a from './a.css'; import m from './m.module.css';
      console.log(JSON.stringify([String(a), m.locals]));`,
    'src/a.css': `@layer base, theme; @import './theme.css' layer(theme);`,
    'src/theme.css': 'p { top: 0 }',
    'src/m.module.css': `.a { composes: plain from './plain.css'; animation: shared 1s }`,
    'src/plain.css': '.plain { top: 0 }',
  });
  const options = {
    modules: { auto: /\.css$/, namedExport: false, mode: (file) => (/module/.test(file) ? 'local' : 'icss') },
  };
  await buildBare(app, {
    module: { rules: [{ test: /\.css$/, type: 'javascript/auto', loader: 'css-loader', options }] },
  });
  const [css, locals] = JSON.parse((await app.node(['dist/main.js'])).stdout);
  expect(css, 'prepare/imports.ts').toMatch(/@layer theme[^]*@layer base, theme/);
  expect(locals.a, 'linkComposes').toMatch(/ undefined$/);
  expect(locals, 'globalAnimation in loader-chain.ts').toHaveProperty('shared');
});

test('the built-in CSS misreads imported values, remote imports and animations', async () => {
  const app = project({
    'src/index.js': `import './a.css'; import s from './a.module.css'; console.log(s);`,
    'src/a.css': '/* webpackIgnore: true */ @import url(//localhost/a.css); p { top: 0 }',
    'src/a.module.css': `:import('./b.module.css') { other: one } :export { sum: calc(other + 0px) } .a { animation: shared 1s }`,
    'src/b.module.css': ':export { one: 1px }',
  });
  await buildBare(app, builtIn({ exportType: 'style' }));
  const script = app.output(/js$/);
  expect(script, 'inlineImportedValues').toContain('calc(other + 0px)');
  expect(script, 'the place of the comment in prepare/imports.ts').not.toMatch(/a\.css\); p/);
  expect(script.includes('animation: shared'), "the engine's globalAnimation").toBe(byEngine(false, true));
});

if (ENGINE === 'rspack') {
  test('Rspack misorders layers and the styles behind a barrel, and names a file after its fragment', async () => {
    const component = (name, top) => ({
      [`src/kit/${name}.js`]: `import './${name}.css'; export const ${name} = () => '${name}';`,
      [`src/kit/${name}.css`]: `p { top: ${top} }`,
    });
    const app = project({
      'src/index.js': `import './a.css'; import { two, one } from './kit/index.js';
        console.log(two(), one(), new URL('./s.svg#dot', import.meta.url));`,
      'src/a.css': `@layer base, theme; @import './theme.css' layer(theme);`,
      'src/theme.css': 'p { top: 0 }',
      'src/kit/package.json': { sideEffects: ['*.css'] },
      'src/kit/index.js': `export { one } from './one.js'; export { two } from './two.js';`,
      ...component('one', '1px'),
      ...component('two', '2px'),
      'src/s.svg': svg(9),
    });
    await buildBare(app, builtIn(), { output: { assetModuleFilename: '[name][ext][fragment]' } });
    expect(app.output(/css$/), 'prepare/imports.ts').toMatch(/@layer theme[^]*@layer base, theme/);
    expect(app.output(/css$/), 'barrel-order.ts').toMatch(/2px[^]*1px/);
    expect(app.files(/svg/), 'assetFragmentsPlugin').toEqual(['s.svg#dot']);
  });
}
