import type CssMinimizerPlugin from 'css-minimizer-webpack-plugin';
import * as v from 'valibot';
import { browsersOf } from '../base/browsers.js';
import { createPlugin } from '../base/create-plugin.js';
import type { Build } from '../core/build.js';
import { load } from '../core/load.js';
import { definePart } from '../core/part.js';
import { object, passThrough } from '../core/schema.js';
import { transformCss } from '../styles/lightning.js';
import { addMinimizer, isMinifying } from './minimizer.js';

function cssnanoOptions(build: Build): Record<string, unknown> {
  return { preset: ['default', { overrideBrowserslist: browsersOf(build) }] };
}

function lightningMinifier(build: Build, overrides?: object): object {
  const browsers = browsersOf(build);
  const minify = async (input: Record<string, string>, inputMap: unknown) => {
    const [filename, code] = Object.entries(input)[0]!;
    const result = transformCss({
      filename,
      css: code,
      browsers,
      minify: true,
      sourceMap: Boolean(inputMap),
      overrides,
    });
    if ('css' in result)
      return { code: result.css, map: result.map && { ...JSON.parse(result.map), sources: [filename] } };
    // cssnano leaves what is invalid in place, for the browser to skip.
    const { cssnanoMinify } = load<typeof CssMinimizerPlugin>('css-minimizer-webpack-plugin');
    return cssnanoMinify(input, inputMap as never, cssnanoOptions(build));
  };
  // Starting a worker takes longer than Lightning CSS does.
  return { minify, parallel: false };
}

/** Minifies extracted CSS in production, for the browser targets. */
export const minifyCss = definePart({
  name: 'minifyCss',
  options: object({
    /** The minifier. @example 'cssnano' */
    minifier: v.optional(v.picklist(['lightningcss', 'cssnano']), 'lightningcss'),
    /** Options for the minifier. @example { unusedSymbols: ['legacy'] } */
    minifierOptions: passThrough,
    /** Options for css-minimizer-webpack-plugin. @example { exclude: /legacy/ } */
    pluginOptions: passThrough,
  }),
  settle({ minifier, minifierOptions, pluginOptions }, build) {
    const hasJsMinimizer = build.config.optimization.minimizer || build.optionsOf('minifyJs').length > 0;
    addMinimizer(build, () => {
      const cssnano = () => ({ minimizerOptions: { ...cssnanoOptions(build), ...minifierOptions } });
      const own = minifier === 'cssnano' ? cssnano() : lightningMinifier(build, minifierOptions);
      return createPlugin('css-minimizer-webpack-plugin', { test: /\.(css|wxss)(\?.*)?$/i, ...own }, pluginOptions);
    });
    // A list of minimizers replaces webpack's own, unless it holds "...".
    if (isMinifying(build) && !hasJsMinimizer) build.append('optimization.minimizer', '...');
  },
});
