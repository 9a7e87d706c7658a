import type * as All from 'webpack-fragments';
import { type Preset, cleanOutput, definePreset, loadScripts, report, sourceMaps, nodeTarget } from 'webpack-fragments';

const parts = { loadScripts, sourceMaps, cleanOutput, report };

/** A server or a command for Node, with stack traces that point to the source. */
export const nodeApp: Preset<Pick<typeof All, keyof typeof parts>, typeof nodeTarget> = definePreset({
  name: 'nodeApp',
  main: nodeTarget,
  defaults: { sourceMaps: { production: 'linked' } },
  parts,
});
