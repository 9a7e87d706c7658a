import path from 'node:path';
import type * as Svelte from 'svelte/compiler';
import type { LoaderContext } from 'webpack';
import { findScript } from '../../../project/entry.js';
import { type Data, toArray, withoutUndefined } from '../../../support/data.js';
import { messageOf } from '../../../support/errors.js';
import { NODE_MODULES } from '../../../support/files.js';
import { loaderError } from '../../../support/loader-error.js';
import { requireFrom } from '../../../support/packages.js';
import { type SyntaxNode, applyEdits, findNodes, parseScript } from '../../../support/syntax.js';
import { readText } from '../../../support/text.js';
import { importDefault } from '../../../support/user-module.js';
import { pieceRequest, preprocessorFor, withoutTypes } from './preprocess.js';

interface Options {
  defaults: Data;
  /** The parts for file types that the config has. */
  parts: string[];
  compilerOptions?: Data;
}

type SourceMap = Svelte.CompileResult['js']['map'];

interface Config {
  compilerOptions?: Data;
  preprocess?: Svelte.PreprocessorGroup | Svelte.PreprocessorGroup[];
}

const configs = new Map<string, Promise<unknown>>();

async function readConfig(loader: LoaderContext<Options>): Promise<Config> {
  const file = findScript(loader.rootContext, 'svelte.config');
  if (!file) return {};
  loader.addDependency(file);
  const key = `${file} ${readText(file)}`;
  if (!configs.has(key)) configs.set(key, importDefault(file));
  return ((await configs.get(key)) ?? {}) as Config;
}

const IS_ACCEPTED = 'import.meta.webpackHot && import.meta.webpackHot.data && import.meta.webpackHot.data.update';

/** Svelte writes for Vite's hot updates, where the old version of a module is handed the new one. */
function withHotUpdates(code: string): string {
  if (!code.includes('import.meta.hot')) return code;
  const tree = parseScript(code);
  const exports = tree.body.filter(({ type }: SyntaxNode) => type.startsWith('Export'));
  const uses = findNodes(tree, ({ object, property }) => object?.meta?.name === 'import' && property.name === 'hot');
  const replaced = (text: string): string =>
    applyEdits(
      code,
      uses.map(({ start, end }) => [start, end, text]),
    );
  const name = exports.length === 1 && exports[0].declaration?.name;
  // Its importers would keep the old values of any other export, so such a component leaves the update to them.
  // That goes for the edit that adds the export too, which the version before it has accepted.
  if (!name || uses.length === 0)
    return `${replaced('undefined')}\nif (${IS_ACCEPTED}) import.meta.webpackHot.invalidate();`;
  return `${replaced('svelteHot()')}
function svelteHot() {
  var hot = import.meta.webpackHot;
  return hot && { accept: function (update) { hot.dispose(function (data) { data.update = update; }); hot.accept(); } };
}
if (${IS_ACCEPTED}) import.meta.webpackHot.data.update({ default: ${name} });`;
}

async function compile(loader: LoaderContext<Options>, source: string): Promise<{ code: string; map?: SourceMap }> {
  const { defaults, compilerOptions, parts } = loader.getOptions();
  const isForStyle = loader.resourceQuery === '?style';
  const filename = loader.resourcePath;
  const compiler = requireFrom(loader.rootContext)('svelte/compiler') as typeof Svelte;
  const config = await readConfig(loader);
  const options = { ...defaults, ...config.compilerOptions, ...compilerOptions, filename } as Svelte.CompileOptions;
  const report = ({ warnings }: Svelte.CompileResult): void => {
    if (!isForStyle && !NODE_MODULES.test(filename))
      for (const { start, message } of warnings)
        loader.emitWarning(loaderError(`svelte(): line ${start?.line}: ${message}`));
  };

  if (!/\.svelte$/i.test(filename)) {
    const { dev, generate, rootDir, warningFilter, experimental } = options;
    const result = compiler.compileModule(
      /ts$/i.test(filename) ? withoutTypes(source, filename).code : source,
      withoutUndefined({ filename, dev, generate, rootDir, warningFilter, experimental }),
    );
    return (report(result), result.js);
  }
  // The parts do the work of Vite's preprocessor.
  const userSteps = toArray(config.preprocess).filter(({ name }) => name !== 'vite-preprocess');
  const plain = await compiler.preprocess(source, [...userSteps, preprocessorFor(loader, parts)], { filename });
  for (const file of plain.dependencies ?? []) loader.addDependency(file);
  const result = compiler.compile(plain.code, { ...options, sourcemap: plain.map });
  if (isForStyle) return result.css ?? { code: '' };
  report(result);

  const { path: self, ident } = loader.loaders[loader.loaderIndex]!;
  const style = result.css
    ? `\nimport ${JSON.stringify(pieceRequest(loader, 'css', `${self}??${ident}`) + '?style')};`
    : '';
  return { code: withHotUpdates(result.js.code) + style, map: result.js.map };
}

function withFullPaths(map: SourceMap, { context, resourcePath }: LoaderContext<Options>, source: string): object {
  const sources = map.sources.map((name) => path.resolve(context, name));
  return { ...map, sources, sourcesContent: sources.map((file) => (file === resourcePath ? source : null)) };
}

/** Compiles a component or a module with runes. */
export default function svelteLoader(this: LoaderContext<Options>, source: string): void {
  const done = this.async();
  compile(this, source).then(
    ({ code, map }) =>
      done(null, code, this.sourceMap && map ? (withFullPaths(map, this, source) as never) : undefined),
    (error: { start?: { line: number }; frame?: string }) =>
      done(
        loaderError(
          `svelte(): ${error.start ? `line ${error.start.line}: ` : ''}${messageOf(error)}\n${error.frame ?? ''}`,
        ),
      ),
  );
}
