import { buildCache, definePreset, devServer, report, sourceMaps } from 'webpack-fragments';

/** Development mode, with source maps, the dev server and a cache on disk. */
export const development = definePreset({
  name: 'development',
  config: { mode: 'development' },
  parts: { sourceMaps, devServer, buildCache, report },
});
