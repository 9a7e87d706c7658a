import path from 'node:path';
import type { Build } from '../../../core/build.js';
import { definePart } from '../../../core/part.js';
import { object } from '../../../core/schema.js';
import { type BuildProblem, type Hint, hintsOf } from '../../../pipeline/messages/hints.js';
import { type Data, getIn } from '../../../support/data.js';
import { besideModule } from '../../../support/files.js';
import { installedMajor, readPackage } from '../../../support/packages.js';
import { resolveImport } from '../../../support/user-module.js';
import { loadCss } from '../load-css.js';
import { missingFragment, preprocessorFragment, preprocessorOptions, preprocessorUse } from '../preprocessor.js';
import { chooseCompiler } from './choose-compiler.js';
import { sassRunner } from './sass-runner.js';

/** The options that tell sass-loader how to run the compiler. */
function compilerOptions(compiler: string, loaderOptions: Data, optional: boolean, build: Build): Data {
  const [file] = build.resolvePeers(compiler, 'sass-loader');
  if (loaderOptions.api ?? loaderOptions.implementation) {
    // sass-loader 17 imports the compiler, and so needs its ES module; 16 requires it.
    const isImported = installedMajor(build.root, 'sass-loader') >= 17;
    const implementation = isImported ? resolveImport(compiler, path.join(build.root, 'package.json')) : file;
    return { implementation, api: 'modern-compiler' };
  }
  const { dependencies, devDependencies } = readPackage(build.root);
  const isNeeded =
    !optional || ['sass', 'sass-embedded'].some((name) => name in { ...dependencies, ...devDependencies });
  const runner = build.shared('sassRunner', () => sassRunner(compiler, file, isNeeded, build));
  return { implementation: runner(loaderOptions.webpackImporter !== false), api: 'modern' };
}

/** Loads `.scss` and `.sass`, with sass-embedded where it is installed. A `url()` is relative to the file that holds it. */
export const loadSass = definePart({
  name: 'loadSass',
  options: object(preprocessorOptions),
  fallback: true,
  uses: [loadCss],
  fragment(options, build) {
    const compiler = build ? chooseCompiler(build.root) : 'sass-embedded';
    const missing = missingFragment('loadSass', [compiler, 'sass-loader'], options, build);
    if (missing) return missing;
    const defaults = {
      ...(build && compilerOptions(compiler, options.loaderOptions ?? {}, options.optional, build)),
      // The map tells which file a url() came from.
      sourceMap: true,
      // Compressed output begins with a byte-order mark, which breaks the first rule once files are joined.
      sassOptions: { style: 'expanded', charset: false, quietDeps: true },
    };
    const urls = { loader: besideModule(import.meta.url, './sass-url.loader.js'), options: {} };
    const layers = { loader: besideModule(import.meta.url, './sass-layers.loader.js'), options: {} };
    const loadPaths = getIn(options, ['loaderOptions', 'sassOptions', 'loadPaths']);
    const overrides = { loader: besideModule(import.meta.url, './sass-overrides.loader.js'), options: { loadPaths } };
    return preprocessorFragment(
      'loadSass',
      [urls, layers, overrides, preprocessorUse([compiler, 'sass-loader'], defaults, options, build)],
      build,
    );
  },
  settle: (_, build) => void hintsOf(build).push(explainDeprecation),
});

/** Shortens a deprecation, which Sass prints in full for each use. The line number comes from its stack trace. */
function explainDeprecation({ text, loader }: BuildProblem): Hint | undefined {
  if (!loader.includes('sass-loader') || !text.startsWith('Deprecation')) return undefined;
  const [, kind = '', ...rest] = text.split('\n');
  const [, file, line] = /^\s*(\S.*?) (\d+):\d+ {2,}\S/m.exec(rest.join('\n').replace(/^\d+ \|.*/gm, '')) ?? [];
  const link = /https:\S+/.exec(text)?.[0];
  return {
    key: link ?? kind,
    place: file && `${file}:${line}`,
    text: `loadSass(): ${kind}${link ? `\nSee ${link}` : ''}`,
  };
}
