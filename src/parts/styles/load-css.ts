import * as v from 'valibot';
import { definePart } from '../../core/part.js';
import { object, passThrough, text } from '../../core/schema.js';
import { toConditions } from '../../core/scope.js';
import { engineOf } from '../../engine/engine-of.js';
import { foundation } from '../../pipeline/foundation.js';
import { scopeOptions } from '../../pipeline/rules/scope-options.js';
import { restartOnChange } from '../../pipeline/server/restart.js';
import { keepOrderWhenHot } from '../../pipeline/styles/hot-order.js';
import { styleRules } from '../../pipeline/styles/style-rule.js';
import { configFilesOf } from '../../project/config-files.js';
import { publicFolder } from '../../project/public-folder.js';
import { isFolder } from '../../support/files.js';
import { declarationsPlugin } from './declarations.js';

/** Loads CSS and `*.module.css`, with the project's PostCSS config. Styles are injected unless `extractCss()` is present. */
export const loadCss = definePart({
  name: 'loadCss',
  options: object({
    ...scopeOptions,
    /** The template for class names of CSS modules. @defaultValue the class's name and a hash of its file @example 'shop-[local]' */
    localIdentName: v.optional(text),
    /** Writes a `.d.ts` beside each CSS module, so that a mistyped class name is a type error. @example true */
    declarations: v.optional(v.boolean(), false),
    /** Options for css-loader, merged deeply into ours. @example { modules: { exportLocalsConvention: 'camel-case' } } */
    cssLoaderOptions: passThrough,
    /** Options for style-loader. @example { attributes: { 'data-app': 'shop' } } */
    styleLoaderOptions: passThrough,
    /** `'tailwind'` reads no PostCSS config. As in Create React App, Tailwind 3 runs where it has a config, and `@import-normalize` works. @example 'tailwind' */
    postcss: v.optional(v.picklist(['config', 'tailwind']), 'config'),
    /** Options for postcss-loader. Giving them runs PostCSS even without a config file. @example { postcssOptions: { plugins: ['postcss-nested'] } } */
    postcssLoaderOptions: passThrough,
    /** Options for Lightning CSS. Giving them runs it on each file, where it [may change values](styles.md#lightning-css). @example { drafts: { customMedia: true } } */
    lightningOptions: passThrough,
  }),
  fallback: true,
  uses: [foundation],
  fragment: (options, build) => ({ module: { rules: styleRules('loadCss', options, [], build) } }),
  settle({ declarations, include, exclude }, build) {
    if (declarations) {
      const isIn = (places: unknown, file: string): boolean =>
        toConditions(places, build.root)
          .flat()
          .some((place) => (place instanceof RegExp ? place.test(file) : file.startsWith(place as string)));
      build.addPlugin(declarationsPlugin((file) => (!include || isIn(include, file)) && !isIn(exclude, file), build));
    }
    restartOnChange(build, configFilesOf(build));
    build.shared('barrelOrder', () => engineOf(build).keepBarrelOrder(build));
    build.shared('hotOrder', () => keepOrderWhenHot(build));
    // So that url(/a.png) means public/a.png.
    if (isFolder(publicFolder(build))) build.setDefault('resolve.roots', [publicFolder(build), build.root]);
  },
});
