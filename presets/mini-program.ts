import {
  cleanOutput,
  definePreset,
  env,
  loadCss,
  loadFonts,
  loadImages,
  loadScripts,
  minifyCss,
  minifyJs,
  report,
  sourceMaps,
  miniProgramTarget,
} from 'webpack-fragments';

/** A native WeChat mini-program. The mode is the build type, and `env: { name }` the environment. */
export const miniProgram = definePreset({
  name: 'miniProgram',
  main: miniProgramTarget,
  defaults: { sourceMaps: { production: 'none' } },
  parts: { loadScripts, loadCss, loadImages, loadFonts, env, sourceMaps, minifyJs, minifyCss, cleanOutput, report },
});
