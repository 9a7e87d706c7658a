// Nesting for browsers that do not have it, with and without `:is()`. The judge is the browser on the source.
import { describe, expect, test } from 'vitest';
import { loadCss, minifyCss } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';
import { host, openPage, project } from '../../support/index.js';

const PARENTS = [
  '.a, .b { % }',
  '.a, .b { .c { % } }',
  'div { .a, > .b, & + .c { % } }',
  '.a, .b { .b, .c { @media screen { % } } }',
  '.a, .b { @layer { % } }',
  '.a, .b { @layer { .c { @media screen { @layer { % } } } } }',
  '.a > .c { % }',
  '.a { ~ .c { & { % } } }',
];
const SELECTORS = [':where(& > :not(:last-child))', 'p:not(&)', ':has(> &)', '&:is(& + *)', '+ :is([title=";"], &)'];
const IN_PARENTHESES = PARENTS.flatMap((parent) => SELECTORS.map((selector) => [parent, selector]));
const UNDER_TWO_PARENTS = ['p { &.a { % } }', '.a > .b { &.b { % } }', '.a::before, p { & { % } }'].flatMap((parent) =>
  ['&&', '.c &', '.a&, .b&'].map((selector) => [parent, selector]),
);
const IN_A_SCOPE = ['@scope (.a) { > .b { % } }', '@scope (.c) { .b, > .a { % } }'].flatMap((parent) =>
  ['p:not(&)', '.b &'].map((selector) => [parent, selector]),
);
const sheetOf = (rules) =>
  rules
    .map(
      ([parent, selector], n) => `@property --p${n} { syntax: '*'; inherits: false }
    ${parent.replace('%', `i { --p${n}: before } ${selector} { --p${n}: own; > u { --p${n}: inner } } u { --p${n}: after }`)}`,
    )
    .join('\n');

/** Fills the page with three classes in every order of nesting, and gives the values of each element. */
function observe(count) {
  const level = (depth) =>
    ['a', 'b', 'c', 'c', 'b']
      .map((name) => `<div class="${name}">${depth ? level(depth - 1) : ''}<p class="${name}"><i></i><u></u></p></div>`)
      .join('');
  document.body.innerHTML = level(2);
  const styles = [...document.body.querySelectorAll('*')].map((element) => getComputedStyle(element));
  return Array.from({ length: count }, (_, n) => styles.map((style) => style.getPropertyValue(`--p${n}`)).join());
}

/** The rules that reach other elements after a build than in the source. */
async function misread(rules, browser, ...fragments) {
  const app = project({
    '.browserslistrc': browser,
    'src/index.js': `import './a.css';`,
    'src/a.css': sheetOf(rules),
    'src/source.html': '<!doctype html><link rel="stylesheet" href="a.css"><body>',
  });
  const source = await openPage(`${(await host(app.path('src'))).url}source.html`);
  const expected = await source.evaluate(observe, rules.length);
  expect(expected.filter((values) => !values.includes('own'))).toEqual([]);
  const found = await (await app.run(common(), ...fragments)).evaluate(observe, rules.length);
  return rules.filter((_, n) => found[n] !== expected[n]);
}

describe.each([
  ['development', development],
  ['production', production],
])('in %s', (_, preset) => {
  test.each(['chrome 80', 'chrome 100'])(
    'an & in parentheses stands for all of its parent, for %s',
    async (browser) => {
      expect(await misread(IN_PARENTHESES, browser, preset())).toEqual([]);
    },
  );

  test.each([
    ['esbuild', {}],
    ['Lightning CSS', loadCss({ lightningOptions: {} })],
  ])('rules in a scope keep their meaning under %s', async (__, tool) => {
    expect(await misread(IN_A_SCOPE, 'chrome 100', preset(), tool)).toEqual([]);
  });

  test('an & under two parents keeps its meaning under Lightning CSS', async () => {
    const rules = [...UNDER_TWO_PARENTS, ...IN_PARENTHESES];
    expect(await misread(rules, 'chrome 100', preset(), loadCss({ lightningOptions: {} }))).toEqual([]);
  });
});

test.each([
  ['on each file', loadCss({ lightningOptions: {} }), [expect.stringContaining('line 2 has an @scope inside a rule')]],
  ['as the minifier', minifyCss({ minifier: 'lightningcss' }), []],
])('Lightning CSS %s passes over a scope inside a rule', async (_, part, expected) => {
  const app = project({
    'src/index.js': `import './a.css'; document.body.innerHTML = '<div><p><i></i></p></div><p><i></i></p>';`,
    'src/a.css': 'div {\n @scope (p) { i { top: 1px } } }',
  });
  const { warnings } = await app.build(common(), production(), part);
  const page = await app.open();
  expect([await page.style('top', 'div i'), await page.style('top', 'body > p i')]).toEqual(['1px', 'auto']);
  expect(warnings).toEqual(expected);
});

test('the declarations beside an anonymous layer keep their own selectors', async () => {
  const app = project({
    'src/index.js': `import './a.css';`,
    'src/a.css': `p::before, #no { top: 1px; @layer { :not(&) { left: 2px } } } p::before { content: '' }`,
  });
  const page = await app.run(common(), production());
  const top = () => getComputedStyle(document.body.appendChild(document.createElement('p')), '::before').top;
  expect(await page.evaluate(top)).toBe('1px');
});

test('the rules beside it stay readable for those browsers', async () => {
  const app = project({
    '.browserslistrc': 'chrome 80',
    'src/index.js': `import './a.css';`,
    'src/a.css': '.a, .b { top: 1px; :where(& > *) { top: 2px } i { top: 3px } }',
  });
  await app.build(common(), production());
  expect(app.output(/css$/)).toMatch(/^\.a,\.b\{top:1px\}.*\}\.a i,\.b i\{top:3px\}/);
});
