import { expect } from 'vitest';
import { loadCss, merge } from 'webpack-fragments';
import { common } from 'webpack-fragments/presets';
import { host, openPage, project } from '../support/index.js';
import { CASES, casesOf, expectNothing, findings } from './cases.js';
import { fourWays, fuzz } from './harness.js';
import { nestedRule, observeRules } from './nesting/rules.js';

fuzz('nested rules reach the same elements once their nesting is undone', 1, async ({ seed }) => {
  // Two rules compete for each property, so that specificity counts.
  const make = (dice, id) => [`--${id}`, ['a', 'b'].map((name) => nestedRule(dice, `--${id}`, name)).join('\n')];
  const rules = Object.fromEntries(casesOf(seed, make, CASES * 5));
  const properties = Object.keys(rules);
  const app = project({
    '.browserslistrc': 'chrome 100',
    'src/index.js': `import './a.css'; window.result = true;`,
    'src/a.css': properties
      .map((name) => `@property ${name} { syntax: '*'; inherits: false }\n${rules[name]}`)
      .join('\n'),
    'src/source.html': '<!doctype html><link rel="stylesheet" href="a.css"><body>',
  });
  const source = await openPage(`${(await host(app.path('src'))).url}source.html`);
  const browser = { values: await source.evaluate(observeRules, properties) };
  expect(Object.values(browser.values).filter(Boolean).length).toBeGreaterThan(properties.length / 2);

  const config = () => merge(common(), seed % 4 === 0 ? loadCss({ lightningOptions: {} }) : {});
  const runs = await fourWays(app, config, async ({ url, errors, warnings }) => {
    const page = await openPage(url);
    await page.result();
    const values = await page.evaluate(observeRules, properties);
    await page.close();
    return { values, messages: [...errors, ...warnings] };
  });
  expectNothing(
    findings({ browser, ...runs }, (name) => rules[name]),
    app,
  );
});
