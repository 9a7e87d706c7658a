import type { Compilation, WebpackPluginInstance, sources } from 'webpack';
import type { Build } from '../../core/build.js';
import { stylesOf } from '../../engine/shared/styles/style-runs.js';
import { browsersOf } from '../../project/browsers.js';
import { relativePath } from '../../support/files.js';
import { compilationPlugin } from '../../support/plugin.js';
import { STAGE } from '../output/stages.js';
import { unpackImports } from './prepare/remote-imports.js';
import { type CssJob, type CssResult, transformCss, warmUp } from './transform-css.js';

/** Matches the name of a finished style sheet. */
export const STYLE_SHEET = /\.(css|wxss)(\?.*)?$/i;

/** Says that the default minifier runs, with no minimizer before it. It transpiles too, so one pass does for both. */
export function sheetPasses(build: Build): { isMinifierFirst?: boolean } {
  return build.shared('sheetPasses', () => ({}));
}

/** The errors for a finished sheet that is not valid CSS. They name the source files where those show the mistake. */
async function explain(filename: string, problem: string, compilation: Compilation, build: Build): Promise<Error[]> {
  const chunks = [...compilation.chunks];
  const owners = chunks.filter(({ files }) => files.has(filename));
  const errors: Error[] = [];
  for (const module of new Set(
    (owners.length > 0 ? owners : chunks).flatMap((chunk) => stylesOf(compilation, chunk)),
  )) {
    const file = relativePath(build.root, module.nameForCondition() ?? '');
    const css = module.originalSource()?.source().toString() ?? '';
    const result = await transformCss({ filename: file, css, browsers: [], minify: false, sourceMap: false });
    if (result.problem) errors.push(build.error(`in ${file}, ${result.problem}`, 'Correct that file.'));
  }
  const fallback = build.error(`in ${filename}, ${problem}`, 'Correct the style file that has this text.');
  return errors.length > 0 ? errors : [fallback];
}

/**
 * `transformCss` for a sheet with the bundler's source map. esbuild joins the two maps several times as fast as the
 * bundler's JavaScript does. It is given numbers for the sources, as the tools would take their names for paths.
 */
async function transformMapped(
  job: Omit<CssJob, 'sourceMap'>,
  input: ReturnType<sources.Source['map']>,
): Promise<CssResult> {
  if (!input) return transformCss({ ...job, sourceMap: false });
  const numbered = {
    version: 3,
    names: [],
    mappings: input.mappings,
    sources: input.sources.map((_, index) => `${index}.source`),
  };
  const result = await transformCss({ ...job, sourceMap: true, inputSourceMap: JSON.stringify(numbered) });
  if (!result.map) return result;
  const map = JSON.parse(result.map) as { sources: string[] };
  const indexes = map.sources.map((source) => Number(/(\d+)\.source$/.exec(source)?.[1]));
  const sources = indexes.map((index) => input.sources[index] ?? job.filename);
  const sourcesContent = indexes.map((index) => input.sourcesContent?.[index] ?? '');
  return { ...result, map: JSON.stringify({ ...map, sources, sourcesContent }) };
}

/** A plugin that runs `transformCss` over each finished style sheet, which costs less than a loader on each file. */
export function styleSheetsPlugin(
  name: string,
  stage: number,
  { minify, overrides }: Pick<CssJob, 'minify' | 'overrides'>,
  build: Build,
): WebpackPluginInstance {
  const isFirst = (): boolean => minify === Boolean(sheetPasses(build).isMinifierFirst);
  const known = new Map<string, { input: string; result: Promise<CssResult> }>();
  const transform = async (filename: string, source: sources.Source): Promise<[string, CssResult]> => {
    const css = unpackImports(source.source().toString());
    const map = source.map();
    const input = css + JSON.stringify(map);
    if (known.get(filename)?.input !== input) {
      const job = { filename, css, browsers: browsersOf(build), minify, overrides };
      known.set(filename, { input, result: transformMapped(job, map) });
    }
    return [filename, await known.get(filename)!.result];
  };
  const transformAll = (compilation: Compilation): Promise<[string, CssResult][]> => {
    const sheets = Object.keys(compilation.assets)
      .filter((file) => STYLE_SHEET.test(file))
      .map((file) => compilation.getAsset(file)!)
      // A file that is imported as a URL is minified, as by any minimizer, and otherwise stays as it is.
      .filter(({ info }) => !info.minimized && (minify || !info.sourceFilename));
    return Promise.all(sheets.map((sheet) => transform(sheet.name, sheet.source)));
  };
  return compilationPlugin(name, (compilation) => {
    if (!minify && !isFirst()) return;
    const { RawSource, SourceMapSource } = compilation.compiler.webpack.sources;
    setImmediate(warmUp);
    let started: Promise<[string, CssResult][]> | undefined;
    // Where no other plugin can change the sheets meanwhile, esbuild works beside the minifier of scripts.
    if (minify && isFirst()) {
      compilation.hooks.processAssets.tap({ name, stage: STAGE.beforeMinify }, () => {
        started = transformAll(compilation);
        started.catch(() => {});
      });
    }
    compilation.hooks.processAssets.tapPromise({ name, stage }, async () => {
      for (const [filename, { css, map, problem }] of await (started ?? transformAll(compilation))) {
        if (problem && isFirst() && !compilation.getAsset(filename)!.info.sourceFilename)
          compilation.errors.push(...(await explain(filename, problem, compilation, build)));
        const output = map ? new SourceMapSource(css, filename, map) : new RawSource(css);
        compilation.updateAsset(filename, output, minify ? { minimized: true } : {});
      }
    });
  });
}
