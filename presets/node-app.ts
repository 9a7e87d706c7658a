import { cleanOutput, definePreset, loadScripts, report, sourceMaps, nodeTarget } from 'webpack-fragments';

/** A server or a command for Node, with stack traces that point to the source. */
export const nodeApp = definePreset({
  name: 'nodeApp',
  main: nodeTarget,
  defaults: { sourceMaps: { production: 'linked' } },
  parts: { loadScripts, sourceMaps, cleanOutput, report },
});
