import type Autoprefixer from 'autoprefixer';
import type * as Esbuild from 'esbuild';
import type Postcss from 'postcss';
import { hasOldBrowsers, oldestVersions } from '../../project/browsers.js';
import { load } from '../../support/load.js';
import { parseSheet, printSheet } from './css-syntax.js';
import { LATE_DECLARATION, splitAtLateDeclarations } from './nested-declarations.js';
import { wrapParents } from './whole-parents.js';

/** A piece of CSS to prepare for the browser targets. */
export interface CssJob {
  filename: string;
  css: string;
  browsers: string[];
  minify: boolean;
  sourceMap: boolean;
  inputSourceMap?: string;
  /** The user's options for the tool. */
  overrides?: object;
}

/** What a tool made of it. */
export interface CssResult {
  css: string;
  map?: string;
  /** What is wrong with the input, where that matters. */
  problem?: string;
}

/** browserslist's names as esbuild has them. A browser that it does not know counts as the one that it is built on. */
const ENGINES: Record<string, string> = {
  chrome: 'chrome',
  and_chr: 'chrome',
  edge: 'edge',
  firefox: 'firefox',
  and_ff: 'firefox',
  safari: 'safari',
  ios_saf: 'ios',
  opera: 'opera',
  ie: 'ie',
  ie_mob: 'ie',
};

/** The Chrome that a browser built on it has at least: Samsung Internet 4 is Chrome 44, and each version adds three or more. */
const AS_CHROME: Record<string, (version: number) => number> = {
  android: (version) => Math.max(version, 18),
  samsung: (version) => (version >= 21 ? 110 : 32 + version * 3),
  op_mob: (version) => (version >= 73 ? 108 : version + 13),
};

function targetsOf(browsers: string[]): string[] {
  const engines = Object.entries(oldestVersions(browsers)).flatMap(([name, version]) => {
    if (!/^\d/.test(version)) return [];
    if (AS_CHROME[name]) return `chrome ${AS_CHROME[name](Number.parseInt(version, 10))}`;
    return ENGINES[name] ? `${ENGINES[name]} ${version}` : [];
  });
  return Object.entries(oldestVersions(engines)).map(([name, version]) => name + version);
}

/** The job for the next tool, after PostCSS has edited the sheet. */
export function withSheet(job: CssJob, root: Postcss.Root): CssJob {
  const { css, map } = printSheet(root, job.filename, job.sourceMap && { prev: job.inputSourceMap });
  return { ...job, css, inputSourceMap: map };
}

/** esbuild knows the prefixes that today's browsers need, and not those for flexbox, transforms or animations. */
function addOldPrefixes(job: CssJob): CssJob {
  const prefixer = load<typeof Autoprefixer>('autoprefixer')({ overrideBrowserslist: job.browsers, remove: false });
  // PostCSS refuses some of what browsers skip, and esbuild reports what matters of it.
  const root = parseSheet(job.css, job.filename);
  if (!root) return job;
  return withSheet(job, load<typeof Postcss>('postcss')([prefixer]).process(root, { from: job.filename }).root);
}

/** Keeps a declaration that follows a nested rule from being moved before it. */
export function keepDeclarationOrder(job: CssJob): CssJob {
  const root = LATE_DECLARATION.test(job.css) && parseSheet(job.css, job.filename);
  if (!root) return job;
  splitAtLateDeclarations(root);
  return withSheet(job, root);
}

const parentLosses = new Map<string, Promise<boolean>>();

/** True where esbuild, for these browsers, loses a part of the parent for an `&` in parentheses. */
function losesParents({ browsers, overrides }: CssJob): Promise<boolean> {
  const { target = targetsOf(browsers), supported } = (overrides ?? {}) as Esbuild.TransformOptions;
  const ask = async (): Promise<boolean> => {
    const probe = 'a > a { :not(&) { top: 0 } } a, b { :not(&) { top: 0 } }';
    const { code } = await load<typeof Esbuild>('esbuild').transform(probe, { loader: 'css', target, supported });
    return !code.includes('>') || !code.includes('b');
  };
  const key = JSON.stringify([target, supported]);
  if (!parentLosses.has(key)) parentLosses.set(key, ask());
  return parentLosses.get(key)!;
}

/** Keeps the whole of the parent that an `&` in parentheses stands for. */
async function keepWholeParents(job: CssJob): Promise<CssJob> {
  const root = job.css.includes('&') && (await losesParents(job)) && parseSheet(job.css, job.filename);
  return root && wrapParents(root) ? withSheet(job, root) : job;
}

/** A bracket, string or comment that is left open swallows the rules after it, those of the next file too. */
const LEFT_OPEN = /to go with|^Unterminated|to terminate/;

/**
 * Adds prefixes and transpiles new syntax for the browser targets, with esbuild, which keeps values as they are written.
 * Minifying only takes out space: esbuild's shorter syntax rounds opacity, and moves `margin` past `margin-inline`.
 */
export async function transformCss(given: CssJob): Promise<CssResult> {
  const { css, filename, browsers, minify, sourceMap, inputSourceMap, overrides } = await keepWholeParents(
    keepDeclarationOrder(hasOldBrowsers(given.browsers) ? addOldPrefixes(given) : given),
  );
  const inputMap =
    inputSourceMap &&
    `\n/*# sourceMappingURL=data:application/json;base64,${Buffer.from(inputSourceMap).toString('base64')} */`;
  const describe = ({ location, text }: Esbuild.Message): string =>
    `line ${location?.line} is not valid CSS (${text}): ${location?.lineText.trim().slice(0, 80)}`;
  try {
    const { code, map, warnings } = await load<typeof Esbuild>('esbuild').transform(css + (inputMap ?? ''), {
      loader: 'css',
      target: targetsOf(browsers),
      charset: 'utf8',
      legalComments: 'inline',
      minifyWhitespace: minify,
      sourcefile: filename,
      sourcemap: sourceMap && 'external',
      ...overrides,
    });
    const problem = warnings.find(({ text }) => LEFT_OPEN.test(text));
    return { css: code, map: map || undefined, problem: problem && describe(problem) };
  } catch (error) {
    const [first] = (error as Partial<Esbuild.TransformFailure>).errors ?? [];
    if (!first?.location) throw error;
    return { css: given.css, map: given.inputSourceMap, problem: describe(first) };
  }
}

let isWarm = false;

/** Starts esbuild's process, so that it is ready when the first sheet is. A failure shows with that sheet. */
export function warmUp(): void {
  if (isWarm) return;
  isWarm = true;
  load<typeof Esbuild>('esbuild')
    .transform('', { loader: 'css' })
    .catch(() => {});
}
