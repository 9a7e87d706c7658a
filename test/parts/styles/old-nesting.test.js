// Nesting for browsers that have neither it nor `:is()`. The judge is the browser on the source.
import { expect, test } from 'vitest';
import { common, development, production } from 'webpack-fragments/presets';
import { host, openPage, project } from '../../support/index.js';

const PARENTS = [
  '.a, .b { % }',
  '.a, .b { .c { % } }',
  'div { .a, > .b, & + .c { % } }',
  '.a, .b { .b, .c { @media screen { % } } }',
  '.a, .b { @layer { % } }',
];
const SELECTORS = [':where(& > :not(:last-child))', 'p:not(&)', ':has(> &)', '&:is(& + *)', '+ :is([title=";"], &)'];
const RULES = PARENTS.flatMap((parent) => SELECTORS.map((selector) => [parent, selector]));
const CSS = RULES.map(
  ([parent, selector], n) => `@property --p${n} { syntax: '*'; inherits: false }
    ${parent.replace('%', `i { --p${n}: before } ${selector} { --p${n}: own; > u { --p${n}: inner } } u { --p${n}: after }`)}`,
).join('\n');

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

test.each([
  ['development', development],
  ['production', production],
])('an & in parentheses stands for all of its parent list, in %s', async (_, preset) => {
  const app = project({
    '.browserslistrc': 'chrome 80',
    'src/index.js': `import './a.css';`,
    'src/a.css': CSS,
    'src/source.html': '<!doctype html><link rel="stylesheet" href="a.css"><body>',
  });
  const source = await openPage(`${(await host(app.path('src'))).url}source.html`);
  const expected = await source.evaluate(observe, RULES.length);
  expect(expected.filter((values) => !values.includes('own'))).toEqual([]);
  const found = await (await app.run(common(), preset())).evaluate(observe, RULES.length);
  expect(RULES.filter((__, n) => found[n] !== expected[n])).toEqual([]);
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
