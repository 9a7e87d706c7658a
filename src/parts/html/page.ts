import path from 'node:path';
import type HtmlWebpackPlugin from 'html-webpack-plugin';
import type { Compilation } from 'webpack';
import type { Build } from '../../core/build.js';
import { engineOf } from '../../engine/engine-of.js';
import { containersOf } from '../../pipeline/output/standalone.js';
import { hasUserRule, nameLinkedSheets } from '../../pipeline/pages/linked-sheets.js';
import type { PageContent } from '../../pipeline/pages/page-folders.js';
import { pageHooks } from '../../pipeline/pages/page-hooks.js';
import { USUAL_TEMPLATES } from '../../pipeline/pages/template-sources.js';
import { sourcesOf, templatesOf } from '../../project/sources.js';
import type { Data } from '../../support/data.js';
import { messageOf } from '../../support/errors.js';
import { escapeHtml } from '../../support/escape.js';
import { relativePath, resolvePath } from '../../support/files.js';
import { load } from '../../support/load.js';
import { readPackage } from '../../support/packages.js';
import { defaultPage, templateFile } from './default-template.js';
import { applyHead } from './head.js';
import { injectTags } from './inject-tags.js';
import { minifyHtml } from './minify-html.js';
import { type PageContext, assetUrl } from './template-assets.js';
import { renderTemplate } from './template.js';

const NAME = 'CompletePagesPlugin';

/** A page of `html()` or `pages()`. */
export interface Page {
  /** Asked on every build, as a page folder can change while serving. */
  content: () => PageContent;
  /** What the part and the user have given to html-webpack-plugin. */
  options: HtmlWebpackPlugin.Options;
  /** The build as the page's part sees it, for errors to name that part. */
  build: Build;
}

/** The pages of a build, by their plugin. */
export function pagesOf(build: Build): Map<unknown, Page> {
  return build.shared('pagePlugins', () => new Map());
}

/** True where html-webpack-plugin compiles the template, with the config's loaders. */
function isCompiledByPlugin({ template, templateContent }: HtmlWebpackPlugin.Options): boolean {
  return Boolean(template || templateContent);
}

function render({ content, options: given, build }: Page, parameters: Data): string {
  const { title, template, nonce } = content();
  const compilation = parameters.compilation as Compilation;
  const { files, options } = parameters.htmlWebpackPlugin as { files: { publicPath: string }; options: Data };
  const name = title ?? given.title ?? readPackage(build.root).name ?? 'App';
  options.title = title === undefined && given.title ? given.title : escapeHtml(name);

  const file = templateFile(template, build);
  if (!file) {
    compilation.missingDependencies.addAll(
      [...USUAL_TEMPLATES, 'index.html'].map((usual) => path.join(build.root, usual)),
    );
    return defaultPage(name, build);
  }
  for (const set of [templatesOf(build), sourcesOf(build)]) set.add(file);
  try {
    const filename = String(given.filename);
    return renderTemplate(file, parameters, { build, compilation, publicPath: files.publicPath, filename, nonce });
  } catch (error) {
    const cause = `cannot build ${relativePath(build.root, file)}: ${messageOf(error)}`;
    compilation.errors.push(build.error(cause, 'Correct the template.'));
    // A page that still loads the app can show the error in the overlay.
    return defaultPage(name, build);
  }
}

type Executed = Parameters<Parameters<HtmlWebpackPlugin.Hooks['afterTemplateExecution']['tap']>[1]>[0];

/** Gives a rendered page its head and the generated tags, and minifies it. */
function complete(executed: Executed, { content, options, build }: Page, context: PageContext): Executed {
  const { title, meta = {}, favicon, template } = content();
  const isDefault = !isCompiledByPlugin(options) && !templateFile(template, build);
  // The default page has nothing to mislead the plugin, so a build without a template need not load a parser.
  if (isDefault && !favicon && Object.keys(meta).length === 0) return executed;

  const { inject } = executed.plugin.options!;
  const faviconUrl = favicon && assetUrl(resolvePath(build.root, favicon), context);
  const html = injectTags(
    applyHead(executed.html, { title, meta, faviconUrl }, !inject),
    executed,
    executed.plugin.options!,
  );
  const minifies = build.mode === 'production' && options.minify === undefined;
  return { ...executed, html: minifies ? minifyHtml(html) : html, headTags: [], bodyTags: [] };
}

/** Adds the plugins that all pages of a build share. */
export function preparePages(build: Build): void {
  build.shared(NAME, () => {
    nameLinkedSheets(build);
    engineOf(build).keepPagesRebuilding(build);
    build.addPlugin(
      pageHooks(NAME, (hooks, compilation) => {
        const publicPaths = new Map<unknown, string>();
        hooks.alterAssetTagGroups.tap(NAME, (data) => (publicPaths.set(data.plugin, data.publicPath), data));
        // Last, so that other plugins still see the lists of tags.
        hooks.afterTemplateExecution.tap({ name: NAME, stage: Infinity }, (executed) => {
          const page = pagesOf(build).get(executed.plugin);
          const publicPath = publicPaths.get(executed.plugin)!;
          return page
            ? complete(executed, page, { build: page.build, compilation, publicPath, filename: executed.outputName })
            : executed;
        });
        // In the asset's info, as a content hash in its name may yet change.
        hooks.afterEmit.tap(NAME, (emitted) => {
          const page = pagesOf(build).get(emitted.plugin);
          const info = page && { page: page.options.filename, pagePublicPath: publicPaths.get(emitted.plugin) };
          if (info)
            compilation.updateAsset(
              emitted.outputName,
              (source) => source,
              (old) => ({ ...old, ...info }),
            );
          return emitted;
        });
      }),
    );
  });
}

/** The plugin that writes one page. */
export function pagePlugin(
  build: Build,
  given: HtmlWebpackPlugin.Options,
  content: () => PageContent,
): HtmlWebpackPlugin {
  const Plugin = load<typeof HtmlWebpackPlugin>('html-webpack-plugin');
  const file = templateFile(content().template, build);
  // A template in another language, such as Pug, needs the user's loader.
  const needsLoader = file && !/\.(html?|ejs)$/i.test(file) && (/\.[cm]?js$/.test(file) || hasUserRule(file, build));
  const options = { ...(needsLoader && { template: file }), ...given };
  const page = { content, options, build };
  const { templateParameters } = options;
  const plugin = new Plugin({
    // The plugin's minifier takes a tenth of a second to load, and collapses space that a page may show.
    minify: false,
    excludeChunks: containersOf(build),
    ...(build.serving && build.config.devServer && build.config.output.publicPath === undefined && { publicPath: '/' }),
    scriptLoading: build.config.output.module ? 'module' : 'defer',
    ...(!isCompiledByPlugin(options) && { templateContent: (parameters) => render(page, parameters) }),
    ...options,
    ...(typeof templateParameters === 'function' && {
      templateParameters: async (compilation, files, tags, pluginOptions) => ({
        compilation,
        htmlWebpackPlugin: { files, tags, options: pluginOptions },
        ...(await templateParameters(compilation, files, tags, pluginOptions)),
      }),
    }),
  });
  pagesOf(build).set(plugin, page);
  return plugin;
}
