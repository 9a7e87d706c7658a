import {
  copyFiles,
  definePreset,
  env,
  html,
  loadCss,
  loadFonts,
  loadImages,
  loadMedia,
  loadScripts,
} from 'webpack-fragments';

/** What every web app needs: scripts, CSS, images, fonts, media, public/, env variables and a page. */
export const common = definePreset({
  name: 'common',

  parts: { loadScripts, loadCss, loadImages, loadFonts, loadMedia, copyFiles, env, html },
});
