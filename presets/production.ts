import {
  cleanOutput,
  contentHashOutput,
  definePreset,
  extractCss,
  minifyCss,
  minifyJs,
  report,
  splitVendors,
} from 'webpack-fragments';

/** Production mode: extracted styles, hashed names, split vendors, minifiers and a clean output folder. */
export const production = definePreset({
  name: 'production',
  config: { mode: 'production' },
  parts: { extractCss, contentHashOutput, splitVendors, minifyJs, minifyCss, cleanOutput, report },
});
