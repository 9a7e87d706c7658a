import type * as Lightning from 'lightningcss';
import { load } from '../../support/load.js';
import { parseSheet } from './css-syntax.js';
import { markImportantRules, unmarkImportantRules } from './important-rules.js';
import { hasNestedRule } from './nested-declarations.js';
import { type CssJob, type CssResult, keepDeclarationOrder, transformCss } from './transform-css.js';

type FeatureOptions = Pick<Lightning.TransformOptions<never>, 'targets' | 'include' | 'exclude'>;

/** Syntax of CSS modules, Vue and newer browsers, which passes through as it is. */
const HARMLESS = /^Unknown at rule|is not recognized as a valid pseudo/;

/** Lightning CSS writes the paths of a source map without their leading slash. */
function withWholePaths(map: string, filename: string): string {
  const { sources, sourceRoot: _, ...rest } = JSON.parse(map) as { sources: string[]; sourceRoot?: unknown };
  const restore = (source: string): string =>
    filename.startsWith('/') && !/^(\/|\w+:)/.test(source) ? `/${source}` : source;
  return JSON.stringify({ ...rest, sources: sources.map(restore) });
}

/** It gives back as it is a file that it cannot parse. */
function runLightning(given: CssJob): CssResult {
  const { css, browsers, overrides, ...job } = markImportantRules(keepDeclarationOrder(given));
  const { transform, browserslistToTargets, Features } = load<typeof Lightning>('lightningcss');
  const { code, map, warnings } = transform({
    ...job,
    code: Buffer.from(css),
    targets: browserslistToTargets(browsers),
    errorRecovery: true,
    // Transpiling these two changes their meaning in browsers that have them.
    exclude: Features.LightDark | Features.DirSelector,
    ...overrides,
  });
  // In recovering from an error, Lightning CSS also drops the valid declarations before it, which a browser keeps.
  const problem = warnings.find(({ message }) => !HARMLESS.test(message));
  if (problem) {
    const reason = `line ${problem.loc.line} is not valid CSS (${problem.message})`;
    return { css: given.css, map: given.inputSourceMap, problem: reason };
  }
  const inputSourceMap = map ? withWholePaths(map.toString(), job.filename) : undefined;
  const result = unmarkImportantRules({ ...given, css: code.toString(), inputSourceMap });
  return { css: result.css, map: result.inputSourceMap };
}

/** True where Lightning CSS would undo nesting, for these browsers and with the user's options. */
function lowersNesting({ browsers, overrides = {} }: CssJob): boolean {
  const { transform, browserslistToTargets } = load<typeof Lightning>('lightningcss');
  const { targets = browserslistToTargets(browsers), include = 0, exclude = 0 } = overrides as FeatureOptions;
  const { code } = transform({ filename: '', code: Buffer.from('a { & b { top: 0 } }'), targets, include, exclude });
  return !code.toString().includes('&');
}

/**
 * Lightning CSS pastes a grandparent's selector in where it needs `:is()`: `p { &.a { .b& {} } }` becomes `.bp.a`.
 * So esbuild undoes the nesting first, and with no browsers to serve it changes nothing else.
 */
async function undoNesting(job: CssJob): Promise<CssJob | undefined> {
  const root = lowersNesting(job) && parseSheet(job.css, job.filename);
  if (!root || !hasNestedRule(root)) return undefined;
  const overrides = { supported: { nesting: false } };
  const { css, map, problem } = await transformCss({ ...job, browsers: [], minify: false, overrides });
  return problem ? undefined : { ...job, css, inputSourceMap: map };
}

/** `transformCss` with Lightning CSS, for those who ask for it. */
export async function transformWithLightning(job: CssJob): Promise<CssResult> {
  const flat = await undoNesting(job);
  const result = flat && runLightning(flat);
  // A problem is reported at its line in the source.
  return result && !result.problem ? result : runLightning(job);
}
