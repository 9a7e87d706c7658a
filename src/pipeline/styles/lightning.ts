import type * as Lightning from 'lightningcss';
import { load } from '../../support/load.js';
import { parseSheet } from './css-syntax.js';
import { markImportantRules, unmarkImportantRules } from './important-rules.js';
import { markLayerBlocks, unmarkLayerBlocks } from './layer-blocks.js';
import { type FeatureOptions, isMisreadScope, scopesOf, undoNesting } from './lightning-nesting.js';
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

/** It gives back as it is a file that it cannot parse. */
function runLightning(given: CssJob, { keepsNesting = false } = {}): CssResult {
  const { css, browsers, overrides, ...job } = markLayerBlocks(markImportantRules(keepDeclarationOrder(given)));
  const { transform, browserslistToTargets, Features } = load<typeof Lightning>('lightningcss');
  // Transpiling these two changes their meaning in browsers that have them.
  const { include = 0, exclude = Features.LightDark | Features.DirSelector } = (overrides ?? {}) as FeatureOptions;
  const kept = keepsNesting ? Features.Nesting : 0;
  const { code, map, warnings } = transform({
    ...job,
    code: Buffer.from(css),
    targets: browserslistToTargets(browsers),
    errorRecovery: true,
    ...overrides,
    include: include & ~kept,
    exclude: exclude | kept,
  });
  // In recovering from an error, Lightning CSS also drops the valid declarations before it, which a browser keeps.
  const problem = warnings.find(({ message }) => !HARMLESS.test(message));
  if (problem) {
    const reason = `line ${problem.loc.line} is not valid CSS (${problem.message})`;
    return { css: given.css, map: given.inputSourceMap, problem: reason };
  }
  const inputSourceMap = map ? withWholePaths(map.toString(), job.filename) : undefined;
  const result = unmarkLayerBlocks(unmarkImportantRules({ ...given, css: code.toString(), inputSourceMap }));
  return { css: result.css, map: result.inputSourceMap };
}

/** `transformCss` with Lightning CSS, for those who ask for it. */
export async function transformWithLightning(job: CssJob): Promise<CssResult> {
  const root = parseSheet(job.css, job.filename);
  const scopes = root ? scopesOf(root) : [];
  const line = scopes.find(isMisreadScope)?.source?.start?.line;
  if (line) {
    const problem = `line ${line} has an @scope inside a rule or with an &, which Lightning CSS misreads. It belongs at the top level, with whole selectors.`;
    return { css: job.css, map: job.inputSourceMap, problem };
  }
  // It also misreads an `&` inside a scope as it undoes nesting. A browser that has scopes has nesting.
  const options = { keepsNesting: scopes.length > 0 };
  const flat = root && (await undoNesting(job, root));
  const result = flat && runLightning(flat, options);
  // A problem is reported at its line in the source.
  return result && !result.problem ? result : runLightning(job, options);
}
