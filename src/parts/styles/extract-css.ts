import * as v from 'valibot';
import type { PathData, WebpackPluginInstance } from 'webpack';
import { definePart } from '../../core/part.js';
import { callback, object, passThrough, text } from '../../core/schema.js';
import { engineOf } from '../../engine/engine-of.js';
import { chunkFilename } from '../../pipeline/output/file-names.js';
import { defaultMinimizers } from '../../pipeline/output/minimizer.js';
import { STAGE } from '../../pipeline/output/stages.js';
import { isFixedName } from '../../pipeline/output/standalone.js';
import { pageHooks } from '../../pipeline/pages/page-hooks.js';
import { isHot } from '../../pipeline/server/server.js';
import { hotSheetsPlugin } from '../../pipeline/styles/hot-sheets.js';
import { userExtractor } from '../../pipeline/styles/loader-chain.js';
import { explainStoppedExecutor } from '../../pipeline/styles/stopped-executor.js';
import { keepStylesInPlace, separateFiles } from '../../pipeline/styles/style-groups.js';
import { chainOf } from '../../pipeline/styles/style-rule.js';
import { styleSheetsPlugin } from '../../pipeline/styles/style-sheets.js';
import { isWeb, platformOf } from '../../project/platform.js';
import { toUrlPath } from '../../support/escape.js';

const name = v.union([text, callback<(data: PathData) => string>()]);
const schema = object({
  /** The name of each file: a template, or a function that returns one. @defaultValue `[name].css`, hashed by `contentHashOutput()` @example 'css/[name].[contenthash:8].css' */
  filename: v.optional(name),
  /** One file for each chunk, for each entry with its lazy styles, or for the whole build. @example 'single' */
  split: v.optional(v.picklist(['chunk', 'entry', 'single']), 'chunk'),
  /** Attributes for the links that load lazy styles. @example { 'data-app': 'shop' } */
  attributes: v.optional(v.record(v.string(), v.string())),
  /** The selector of the element after which lazy links go, or a function that inserts them in the browser. @example '#styles' */
  insert: v.optional(v.union([text, callback<(link: HTMLLinkElement) => void>()])),
  /** Options for mini-css-extract-plugin. @example { ignoreOrder: true } */
  pluginOptions: passThrough,
});

/** Links each page's styles in the order of the cascade, where the bundler's list has another. */
function styleLinksPlugin(): WebpackPluginInstance {
  return pageHooks('StyleLinksPlugin', (hooks, compilation) => {
    hooks.beforeAssetTagGeneration.tap('StyleLinksPlugin', (page) => {
      const { chunks = 'all', excludeChunks = [], hash } = page.plugin.options ?? {};
      const known = [...compilation.entrypoints.keys()];
      const entries = (chunks === 'all' ? known : chunks).filter(
        (entry) => known.includes(entry) && !excludeChunks.includes(entry),
      );
      const files = new Set(entries.flatMap((entry) => engineOf(compilation).entryStyles!(entry, compilation)));
      page.assets.css = [...files].map(
        (file) => page.assets.publicPath + toUrlPath(file) + (hash ? `?${compilation.hash}` : ''),
      );
      return page;
    });
  });
}

/** Writes styles to `.css` files instead of injecting them from JavaScript. */
export const extractCss = definePart({
  name: 'extractCss',
  options: schema,
  uses: [defaultMinimizers],
  settle(options, build) {
    const { split, attributes, insert, pluginOptions } = options;
    const platform = platformOf(build);
    const filename =
      options.filename ?? platform.styleFilename ?? build.config.output.cssFilename ?? chunkFilename(build, 'css');
    chainOf(build).extract({ filename, attributes, insert, pluginOptions }, build);
    build.addPlugin(styleSheetsPlugin('LowerStyleSheetsPlugin', STAGE.lowerStyles, { minify: false }, build));
    if (platform.isSelfContained) return;
    keepStylesInPlace(build);
    explainStoppedExecutor(build);
    if (isHot(build) && isWeb(build)) build.addPlugin(hotSheetsPlugin());
    if (engineOf(build).entryStyles) build.addPlugin(styleLinksPlugin());
    // A hot update cannot move a style from a file that is loaded into one that is not.
    const shareFiles = split === 'chunk' && !build.serving && !userExtractor(build) && !isFixedName(filename);
    engineOf(build).arrangeStyles(
      { split: build.serving ? 'chunk' : split, shareFiles, filename, ...separateFiles(build) },
      build,
    );
  },
});
