import type MiniCssExtractPlugin from 'mini-css-extract-plugin';
import type { Compiler, WebpackPluginInstance } from 'webpack';
import type { Build } from '../../core/build.js';
import { cliRun } from '../../support/command.js';
import { isData } from '../../support/data.js';
import { besideModule } from '../../support/files.js';
import { load } from '../../support/load.js';
import { plugin } from '../../support/plugin.js';
import type { Engine } from '../engine.js';
import { refreshWhenIdle } from '../shared/hmr/refresh-when-idle.js';
import { dropUnusedMaps, terserPlugin } from '../shared/scripts/terser.js';
import { webpackCache } from './cache.js';
import { readSources } from './read-sources.js';
import { refreshInChildrenPlugin } from './refresh-in-children.js';
import { keepPagesRebuilding } from './restarted-builds.js';
import { webpackServe } from './serve.js';
import { webpackStyles } from './styles.js';
import { TsconfigPathsPlugin } from './tsconfig-paths.js';

const beside = (file: string): string => besideModule(import.meta.url, file);

/** webpack, which is the default. */
export const webpackEngine: Engine = {
  ...webpackStyles,
  ...webpackCache,
  ...webpackServe,
  packages: {
    core: 'webpack',
    cli: 'webpack-cli',
    server: 'webpack-dev-server',
    refresh: '@pmmmwh/react-refresh-webpack-plugin',
    vue: ['vue-loader'],
    swc: '@swc/core',
  },
  logLevel: 'info',
  isUserSetting: (key, build) => (key === 'stats' ? hasUserStats(build) : build.config[key] !== undefined),

  readSources,
  // webpack imports HTML itself, but leaves the URLs of inline CSS. A rule with a "test" would turn that off for all files.
  missingRules: ({ test: _, ...html }, hasFilesInCss) => [
    { ...html, realResource: hasFilesInCss, type: 'javascript/auto' },
  ],
  swcRule: (options, { before, after } = { before: [], after: [] }) => ({
    use: [...after, { loader: beside('./swc.loader.js'), options }, ...before],
  }),
  inThreads(use, build) {
    if (build.compiler.webpack.version.startsWith('5.113.'))
      throw build.error('"threads" needs webpack 5.114 or later.', 'Update webpack, or remove that option.');
    build.setDefault('experiments.threads', true);
    return { use, threads: true };
  },
  onlyWhere: (_, use) => use,
  resolvePaths(paths, scopes, build) {
    if (build.config.resolve.tsconfig === undefined)
      build.append('resolve.plugins', new TsconfigPathsPlugin(paths, scopes));
  },
  defineLive(read, _, build) {
    const apply = (compiler: Compiler): void => {
      // DefinePlugin rebuilds the modules that used a value which has changed.
      const definer = new compiler.webpack.DefinePlugin({});
      compiler.hooks.beforeCompile.tap('LiveDefinePlugin', () => void (definer.definitions = read() as never));
      definer.apply(compiler);
    };
    build.addPlugin(plugin('LiveDefinePlugin', apply));
  },
  vueLoaderOptions: (hasBuiltInCss) => ({ experimentalInlineMatchResource: hasBuiltInCss }),
  refreshReact(options, build) {
    const [pluginFile] = build.resolvePeers(this.packages.refresh, 'react-refresh');
    const RefreshPlugin = load<new (options: object) => WebpackPluginInstance>(pluginFile);
    // The dev server has an overlay of its own.
    build.addPlugin(new RefreshPlugin({ overlay: false, ...options }));
    build.addPlugin(refreshWhenIdle(pluginFile));
    build.addPlugin(refreshInChildrenPlugin());
  },
  shortModuleIds: 'deterministic',
  scriptMinifier(job, build) {
    if (!build.config.devtool) build.addPlugin(dropUnusedMaps(build));
    return terserPlugin(job);
  },

  keepPagesRebuilding,
  loadingSites(compilation) {
    const { runtime, web, css } = compilation.compiler.webpack;
    const extract = load<typeof MiniCssExtractPlugin>('mini-css-extract-plugin').getCompilationHooks(compilation);
    const native = css.CssLoadingRuntimeModule.getCompilationHooks(compilation);
    return [
      [runtime.LoadScriptRuntimeModule.getCompilationHooks(compilation).createScript, 'script', 'js'],
      // A browser does not use a preloaded file whose integrity differs from that of the real request.
      [web.JsonpChunkLoadingRuntimeModule.getCompilationHooks(compilation).linkPreload, 'link', 'js'],
      [extract.beforeTagInsert, 'linkTag', 'css'],
      [extract.linkPreload, 'link', 'css'],
      [native.createStylesheet, 'link', 'css'],
      [native.linkPreload, 'link', 'css'],
    ];
  },
  showProgress: (build) => build.setDefault('infrastructureLogging.progress', 'auto'),
  effectsOf(rules, data, compiler) {
    compiler.options.module = rules;
    return compiler.createNormalModuleFactory().ruleSet.exec(data as never);
  },
};

/** webpack-cli turns an unset `stats` into the preset "normal" before any plugin sees it. */
function hasUserStats({ config: { stats }, compiler }: Build): boolean {
  if (!isData(stats)) return stats !== undefined;
  const { colors: _, ...rest } = stats;
  const isFromCli =
    cliRun(compiler) && rest.preset === 'normal' && !process.argv.some((argument) => argument.startsWith('--stats'));
  return Object.keys(rest).length > (isFromCli ? 1 : 0);
}
