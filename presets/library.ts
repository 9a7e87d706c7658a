import {
  cleanOutput,
  definePreset,
  extractCss,
  loadCss,
  loadFonts,
  loadImages,
  loadScripts,
  minifyCss,
  minifyJs,
  report,
  libraryTarget,
} from 'webpack-fragments';

/** A library from src/index, with its styles extracted and its dependencies external. */
export const library = definePreset({
  name: 'library',
  main: libraryTarget,
  parts: { loadScripts, loadCss, loadImages, loadFonts, extractCss, minifyJs, minifyCss, cleanOutput, report },
});
