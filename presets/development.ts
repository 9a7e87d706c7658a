import type * as All from 'webpack-fragments';
import { type Preset, buildCache, definePreset, devServer, report, sourceMaps } from 'webpack-fragments';

const parts = { sourceMaps, devServer, buildCache, report };

/** Development mode, with source maps, the dev server and a cache on disk. */
export const development: Preset<Pick<typeof All, keyof typeof parts>> = definePreset({
  name: 'development',
  config: { mode: 'development' },
  parts,
});
