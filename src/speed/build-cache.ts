import path from 'node:path';
import * as v from 'valibot';
import { browsersOf } from '../base/browsers.js';
import { entryFiles } from '../base/entry.js';
import { configFingerprint } from '../base/fingerprint.js';
import { plugin } from '../base/plugin.js';
import { publicFolder } from '../base/public-folder.js';
import { type Build, cliRun, settlementOf } from '../core/build.js';
import { serialize, toArray } from '../core/data.js';
import { digest, listFiles, resolvePath } from '../core/files.js';
import { cacheFolder } from '../core/packages.js';
import { definePart } from '../core/part.js';
import { object, oneOrMany, text } from '../core/schema.js';
import { findBabelConfig } from '../scripts/babel.js';
import { tsconfigOf } from '../scripts/tsconfig.js';
import { postcssConfigOf } from '../styles/postcss.js';
import { sealCache } from './cache-seal.js';

/** Keys of the config that change no module, or, as plugins do, hold state that is not their settings. */
const UNRELATED = ['plugins', 'cache', 'stats', 'infrastructureLogging', 'devServer', 'watch', 'watchOptions'];

/** A digest of all that a cached module depends on and webpack does not follow by itself. */
function versionOf(build: Build, extraFiles: string[]): string {
  const { compiler, config, root } = build;
  const configFiles = [
    ...(cliRun(compiler)?.configFiles ?? toArray(process.argv[1])),
    findBabelConfig(root),
    postcssConfigOf(build),
    ...extraFiles,
  ];
  const files = configFiles.filter((file) => file !== undefined);
  const settings = Object.entries(config).filter(([key]) => !UNRELATED.includes(key));
  const parts = settlementOf(compiler)!.instances.filter(({ definition }) => definition.name !== 'devServer');
  return digest(
    configFingerprint(root, files),
    serialize([settings, parts.map(({ definition, options }) => [definition.name, options])]),
    serialize([
      browsersOf(build),
      tsconfigOf(build),
      build.serving,
      process.env.NODE_ENV,
      process.env.BABEL_ENV,
      compiler.webpack.version,
    ]),
    // Whether url(/a.png) is bundled depends on whether public/ has the file.
    listFiles(publicFolder(build)).join(),
  );
}

/** Keeps webpack's cache on disk, and starts afresh whenever a config, an option or a package changes. */
export const buildCache = definePart({
  name: 'buildCache',
  options: object({
    /** The folder of the cache. @defaultValue node_modules/.cache/webpack-fragments/webpack @example '.cache/webpack' */
    dir: v.optional(text),
    /** More files that the build depends on and webpack cannot see. What they import is followed. @example ['tailwind.config.js'] */
    dependencies: v.optional(oneOrMany(text)),
  }),
  stage: 'late',
  settle({ dir, dependencies }, build) {
    const { config, root, mode } = build;
    if (config.cache !== undefined) return;
    const cacheDirectory = dir ? resolvePath(root, dir) : cacheFolder(root, 'webpack');
    const identity = serialize([
      root,
      config.name,
      entryFiles(build),
      config.output.library,
      config.output.path,
      config.target,
    ]);
    const name = `${mode}${build.serving ? '-serve' : ''}-${digest(identity).slice(0, 8)}`;
    const cache = { type: 'filesystem', cacheDirectory, name, version: '', buildDependencies: { defaultWebpack: [] } };
    build.setDefault('cache', cache);

    const extraFiles = toArray(dependencies).map((file) => resolvePath(root, file));
    build.addPlugin(
      plugin('BuildCachePlugin', (compiler) => {
        // By this hook every plugin has had its say on the config, and the cache is not yet open.
        compiler.hooks.afterEnvironment.tap('BuildCachePlugin', () => {
          cache.version = versionOf(build, extraFiles);
          sealCache(compiler, path.join(cacheDirectory, name));
        });
      }),
    );
  },
});
