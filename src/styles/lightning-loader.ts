import type { LoaderContext } from 'webpack';
import { NODE_MODULES } from '../base/file-types.js';
import { loaderError, reading } from '../base/loader-error.js';
import { transformCss } from './lightning.js';

interface Options {
  browsers: string[];
  minify: boolean;
  overrides?: object;
}

/** Values that CSS modules hand to scripts. They are text, which Lightning CSS would shorten like colours and numbers. */
const EXPORTS = /:export\s*\{[^{}]*\}|@value\s[^;]+;/g;
/** Lightning CSS drops comments, so this one travels inside the URL that it belongs to. */
const IGNORED_URL = /\/\*\s*webpackIgnore:\s*true\s*\*\/([^;{}]*?)(url\(\s*["']?|@import\s+["'])/g;
const IGNORE_MARK = 'webpack-ignore:';
const MARKED_URL = /(@import\s*)?(url\(["']?|["'])webpack-ignore:/g;

/** Adds prefixes and lowers syntax in one style file. */
export default function lightningLoader(
  this: LoaderContext<Options>,
  source: string,
  inputMap?: string | object,
): void {
  const exported: string[] = [];
  const css = source
    .replace(EXPORTS, (block) => (exported.push(block), block.replace(/[^\n]/g, ' ')))
    .replace(IGNORED_URL, `$1$2${IGNORE_MARK}`);
  const inputSourceMap =
    inputMap && this.sourceMap ? (typeof inputMap === 'string' ? inputMap : JSON.stringify(inputMap)) : undefined;
  const result = reading('loadCss', this, () =>
    transformCss({
      ...this.getOptions(),
      css,
      filename: this.resourcePath,
      sourceMap: Boolean(this.sourceMap),
      inputSourceMap,
    }),
  );

  if ('problem' in result) {
    const warning = `loadCss(): ${result.problem}, so this file gets no prefixes and no lowering.\nCorrect that line.`;
    if (!NODE_MODULES.test(this.resourcePath)) this.emitWarning(loaderError(warning));
    return this.callback(null, source, inputMap as string);
  }
  const output = result.css.replace(MARKED_URL, '/* webpackIgnore: true */ $1$2');
  const values = exported.filter((block) => block.startsWith('@'));
  const blocks = exported.filter((block) => !block.startsWith('@'));
  this.callback(
    null,
    [...values, output, ...blocks].join(''),
    result.map && withAbsoluteSources(result.map, this.resourcePath),
  );
}

/** Lightning CSS writes paths without their leading slash. */
function withAbsoluteSources(json: string, file: string): never {
  const map = JSON.parse(json) as { sources: string[]; sourceRoot?: unknown };
  delete map.sourceRoot;
  if (file.startsWith('/'))
    map.sources = map.sources.map((source) => (/^(\/|\w+:)/.test(source) ? source : `/${source}`));
  return map as never;
}
