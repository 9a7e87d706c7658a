import type CssMinimizerPlugin from 'css-minimizer-webpack-plugin';
import * as v from 'valibot';
import type { Build } from '../../core/build.js';
import { definePart } from '../../core/part.js';
import { object, passThrough } from '../../core/schema.js';
import { userConfig, userPlugins } from '../../core/user-config.js';
import { addMinimizer, defaultMinimizers, isMinifying } from '../../pipeline/output/minimizer.js';
import { STAGE } from '../../pipeline/output/stages.js';
import { transformWithLightning } from '../../pipeline/styles/lightning.js';
import { STYLE_SHEET, sheetPasses, styleSheetsPlugin } from '../../pipeline/styles/style-sheets.js';
import { type CssJob, type CssResult, transformCss } from '../../pipeline/styles/transform-css.js';
import { browsersOf } from '../../project/browsers.js';
import { createPlugin, load } from '../../support/load.js';

function cssnanoOptions(build: Build): Record<string, unknown> {
  return { preset: ['default', { overrideBrowserslist: browsersOf(build) }] };
}

/** The options that only Lightning CSS has. */
const LIGHTNING_OPTION =
  /^(targets|include|exclude|drafts|nonStandard|pseudoClasses|unusedSymbols|errorRecovery|visitor|customAtRules|cssModules|analyzeDependencies|projectRoot|minify)$/;

/** The function that css-minimizer-webpack-plugin calls for each style sheet. */
function minifyWith(transform: (job: CssJob) => Promise<CssResult>, overrides: object | undefined, build: Build) {
  return async (input: Record<string, string>, inputMap: unknown) => {
    const [filename, css] = Object.entries(input)[0]!;
    const result = await transform({
      filename,
      css,
      browsers: browsersOf(build),
      minify: true,
      sourceMap: Boolean(inputMap),
      overrides,
    });
    if (!result.problem)
      return { code: result.css, map: result.map && { ...JSON.parse(result.map), sources: [filename] } };
    // cssnano leaves what is invalid in place, for the browser to skip.
    const { cssnanoMinify } = load<typeof CssMinimizerPlugin>('css-minimizer-webpack-plugin');
    return cssnanoMinify(input, inputMap as never, cssnanoOptions(build));
  };
}

/** Minifies extracted CSS in production, for the browser targets. */
export const minifyCss = definePart({
  name: 'minifyCss',
  options: object({
    /** The minifier. The other two also rewrite values, and [may change a page](styles.md#lightning-css). @defaultValue `'esbuild'`; `'lightningcss'` where `minifierOptions` are its own @example 'cssnano' */
    minifier: v.optional(v.picklist(['esbuild', 'lightningcss', 'cssnano'])),
    /** Options for the minifier. @example { unusedSymbols: ['legacy'] } */
    minifierOptions: passThrough,
    /** Options for css-minimizer-webpack-plugin. @example { exclude: /legacy/ } */
    pluginOptions: passThrough,
  }),
  uses: [defaultMinimizers],
  settle({ minifier: chosen, minifierOptions: overrides, pluginOptions }, build) {
    const minifier =
      chosen ?? (Object.keys(overrides ?? {}).some((key) => LIGHTNING_OPTION.test(key)) ? 'lightningcss' : 'esbuild');
    const hasJsMinimizer = build.config.optimization.minimizer || build.optionsOf('minifyJs').length > 0;
    addMinimizer(build, () => {
      if (minifier === 'esbuild' && !pluginOptions) {
        sheetPasses(build).isMinifierFirst =
          !overrides && !userConfig(build).optimization.minimizer && userPlugins(build).length === 0;
        return styleSheetsPlugin('MinifyCssPlugin', STAGE.minify, { minify: true, overrides }, build);
      }
      // Starting a worker takes longer than esbuild or Lightning CSS does.
      const defaults =
        minifier === 'cssnano'
          ? { minimizerOptions: { ...cssnanoOptions(build), ...overrides } }
          : {
              minify: minifyWith(minifier === 'esbuild' ? transformCss : transformWithLightning, overrides, build),
              parallel: false,
            };
      return createPlugin('css-minimizer-webpack-plugin', { test: STYLE_SHEET, ...defaults }, pluginOptions);
    });
    // A list of minimizers replaces webpack's own, unless it holds "...".
    if (isMinifying(build) && !hasJsMinimizer) build.append('optimization.minimizer', '...');
  },
});
