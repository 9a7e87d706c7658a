import type * as Lightning from 'lightningcss';
import { load } from '../../support/load.js';
import { markImportantRules, unmarkImportantRules } from './important-rules.js';
import { type CssJob, type CssResult, keepDeclarationOrder } from './transform-css.js';

/** Syntax of CSS modules, Vue and newer browsers, which passes through as it is. */
const HARMLESS = /^Unknown at rule|is not recognized as a valid pseudo/;

/** Lightning CSS writes the paths of a source map without their leading slash. */
function withWholePaths(map: string, filename: string): string {
  const { sources, sourceRoot: _, ...rest } = JSON.parse(map) as { sources: string[]; sourceRoot?: unknown };
  const restore = (source: string): string =>
    filename.startsWith('/') && !/^(\/|\w+:)/.test(source) ? `/${source}` : source;
  return JSON.stringify({ ...rest, sources: sources.map(restore) });
}

/** `transformCss` with Lightning CSS, for those who ask for it. It gives back as it is a file that it cannot parse. */
export function transformWithLightning(given: CssJob): CssResult {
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
