// Generates plain sheets that import each other, and the same sheets for a browser to load unbundled.
import path from 'node:path';
import { probeRules } from './sheet-rules.js';

const NAMES = ['a.css', 'b.css', 'sub/c.css', 'sub/d e.css', 'é.css'];
const MEDIA = ['screen', 'print', '(min-width: 1px)', 'print, (width > 1px)', 'not print'];
const SUPPORTS = ['supports(display: grid)', 'supports(not (display: grid))', 'supports((top: 0) and (left: 0))'];

/** The custom properties that the sheets of one case compete for. */
export const CONTESTED = ['--p0', '--p1', '--p2', '--p3', '--p4', '--p5'];

function importRule({ pick, chance }, layers, { hasConditions, hasMedia }) {
  const conditions = [
    chance(0.35) && pick(['layer', ...layers.map((name) => `layer(${name})`)]),
    chance(0.15) && pick(SUPPORTS),
    hasMedia && chance(0.3) && pick(MEDIA),
  ];
  const [before, after] = pick([
    ['@import "', '"'],
    ["@import '", "'"],
    ['@import url(', ')'],
    ['@import url( "', '" )'],
    ['@import"', '"'],
    ['@IMPORT URL(', ')'],
    ['@import /* a */ "', '"'],
  ]);
  const prefix = pick(['', './']);
  const condition = hasConditions ? conditions.filter(Boolean).join(' ') : '';
  return { condition, print: (url) => `${before}${/^(\w+:|\/)/.test(url) ? '' : prefix}${url}${after} ${condition};` };
}

function contest({ some, pick, chance }, id, value, layers) {
  const declarations = some(CONTESTED, 2, 4).map((name) => `${name}: "${value}"${chance(0.1) ? '!important' : ''}`);
  const rule = `.${id} { ${declarations.join('; ')} }`;
  return chance(0.3) ? `@layer ${pick(layers)} { ${rule} }` : rule;
}

/** One small app in the folder `id`. Its selectors and layers carry that id, so that many fit in one page. */
export function sheetCase(dice, id, cdn) {
  const { some, pick, chance, int, times, shuffle } = dice;
  const layers = [`${id}-base`, `${id}-Theme`, `${id}-base.inner`];
  const names = some(NAMES, 2, 4);
  // A cycle of imports with conditions, and a remote import under two media queries, stop the build with an error.
  const kind = { hasConditions: chance(0.75), hasMedia: chance(0.6) };
  const probes = {};
  const remote = {};
  const sheets = Object.fromEntries(
    names.map((name, index) => {
      const imports = some(names.slice(index + 1), 0, 2).map((file) => ({ file, ...importRule(dice, layers, kind) }));
      // A browser skips an import that closes a cycle.
      if (!kind.hasConditions && chance(0.2)) imports.push({ file: names[0], ...importRule(dice, layers, kind) });
      if ((index === 0 || !kind.hasMedia) && chance(0.2)) {
        const probe = `${id}-remote${index}`;
        const rule = importRule(dice, [`${probe}-Layer`], kind);
        // It moves to the top of the output file, so only in a layer of its own does it keep its rank.
        const contestant = rule.condition.startsWith('layer') ? `.${id} { ${pick(CONTESTED)}: "${probe}" }` : '';
        remote[`${probe}.css`] = `.${probe} { top: 7px } ${contestant}`;
        imports.unshift({ url: `${cdn}/${probe}.css`, ...rule });
        probes[probe] = rule.print('CDN/remote.css');
      }
      const rules = times(int(0, 2), (number) => {
        const probe = `${id}-${index}${number}`;
        probes[probe] = probeRules(dice);
        return probes[probe].replace(/\.x\b/g, `.${probe}`).replaceAll('NAME', probe).replaceAll('CDN', cdn);
      });
      const head = [
        pick(['', '', '', '@charset "UTF-8";', '\uFEFF', '/* @import "gone.css"; */']),
        chance(0.3) ? `@layer ${shuffle(layers).join(', ')};` : '',
      ];
      const body = shuffle([contest(dice, id, name, layers), ...rules]);
      return [name, { head, imports, body, newline: pick(['\n', '\n', '\r\n', '']) }];
    }),
  );
  const print = (name, targetOf) => {
    const { head, imports, body, newline } = sheets[name];
    const lines = imports.map((rule) => {
      const file = rule.file && targetOf(rule);
      if (!file) return rule.url ? rule.print(rule.url) : '';
      return rule.print(path.posix.relative(path.posix.dirname(name), file).replaceAll(' ', '%20'));
    });
    return [...head, ...lines, ...body].filter(Boolean).join(newline);
  };

  const roots = shuffle([names[0], ...some(names.slice(1), 0, 2)]);
  const lazyFrom = chance(0.3) ? int(0, roots.length - 1) : roots.length;
  const importsOf = (list) => list.map((name) => `import './${name}';`).join('\n');
  const files = {
    ...Object.fromEntries(names.map((name) => [name, print(name, ({ file }) => file)])),
    'index.js': `${importsOf(roots.slice(0, lazyFrom))}\nexport const load = () => ${lazyFrom < roots.length ? `import('./lazy.js')` : 0};`,
    'lazy.js': importsOf(roots.slice(lazyFrom)),
  };

  // A bundle applies a file once, where it is first imported. So the browser gets copies without the later imports.
  const unbundled = {};
  const seen = new Set();
  const visit = (name, conditions, importers) => {
    const key = [name, ...conditions.filter(Boolean)].join('|');
    if (seen.has(key) || importers.includes(name)) return undefined;
    const copy = name.replace('.css', `.${seen.add(key).size}.css`);
    unbundled[copy] = print(name, ({ file, condition }) => {
      // No two anonymous layers are the same.
      const unique = /^layer( |$)/.test(condition) ? `${copy} ${condition}` : condition;
      return visit(file, [...conditions, unique], [...importers, name]);
    });
    return copy;
  };
  const links = roots.flatMap((name) => visit(name, [], []) ?? []);
  return { id, files, unbundled, links, remote, probes };
}
