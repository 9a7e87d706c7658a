import type { RuleSetRule, WebpackPluginInstance } from 'webpack';
import type { Build } from '../../core/build.js';
import { cliRun, flagValues, saysServe } from '../../support/command.js';
import { type Data, getIn, overlay, serialize, withoutUndefined } from '../../support/data.js';
import { NODE_MODULES } from '../../support/files.js';
import { load } from '../../support/load.js';
import { plugin } from '../../support/plugin.js';
import type { Engine } from '../engine.js';
import { refreshWhenIdle } from '../shared/hmr/refresh-when-idle.js';
import { jsxPragmaUse } from '../shared/scripts/jsx-pragma.js';
import { swcOptionsFor } from '../shared/scripts/swc-options.js';
import { terserPlugin } from '../shared/scripts/terser.js';
import { builtIns, onlyWhere } from './built-ins.js';
import { rspackCache } from './cache.js';
import { hasUserDevtool } from './devtool.js';
import { matchRules } from './match-rules.js';
import { readSources } from './read-sources.js';
import { rspackServe } from './serve.js';
import { rspackStyles } from './styles.js';
import { resolvePaths } from './tsconfig-paths.js';

/** The built-in loader takes one syntax, so each has a branch. The last is for .js, .jsx and whatever else was asked for. */
const LANGUAGES = { tsx: /\.tsx$/i, ts: /\.[cm]?ts$/i, mjs: /\.mjs$/i, cjs: /\.cjs$/i, js: undefined };

function swcRule(
  options: Data,
  { before, after }: Parameters<Engine['swcRule']>[1] = { before: [], after: [] },
): RuleSetRule {
  const branches = (isPackage: boolean): RuleSetRule[] =>
    Object.entries(LANGUAGES).map(([language, test]) => ({
      ...withoutUndefined({ test, include: isPackage ? NODE_MODULES : undefined }),
      use: [
        ...after,
        { loader: 'builtin:swc-loader', options: { ...swcOptionsFor(options, language, isPackage) } },
        onlyWhere(/@jsx\s/, jsxPragmaUse()),
        ...before,
      ],
    }));
  const sparesPackages = [['react', 'refresh'], ['reactCompiler']].some((keys) =>
    getIn(options, ['jsc', 'transform', ...keys]),
  );
  return { oneOf: [...(sparesPackages ? branches(true) : []), ...branches(false)] };
}

function hasUserStats({ config, compiler }: Build): boolean {
  const fromCommand = cliRun(compiler) ? ['{"preset":"errors-warnings","timings":true,"logging":false}'] : [];
  return !['{}', ...fromCommand].includes(serialize(config.stats));
}

/** A mode that equals the command's default counts as the command's. */
function hasUserMode({ config: { mode }, compiler }: Build): boolean {
  const mayBeDefault = cliRun(compiler) && flagValues('--mode', '-m').length === 0;
  return mode !== undefined && !(mayBeDefault && mode === (saysServe(process.env) ? 'development' : 'production'));
}

/** Rspack, with its built-ins wherever they do what webpack and its plugins do. */
export const rspackEngine: Engine = {
  ...rspackStyles,
  ...rspackCache,
  ...rspackServe,
  packages: {
    core: '@rspack/core',
    cli: '@rspack/cli',
    server: '@rspack/dev-server',
    refresh: '@rspack/plugin-react-refresh',
    vue: ['rspack-vue-loader', 'vue-loader'],
    swc: '@rspack/core',
  },
  logLevel: 'warn',
  isUserSetting: (key, build) => ({ stats: hasUserStats, devtool: hasUserDevtool, mode: hasUserMode })[key](build),

  readSources,
  missingRules: (html) => [
    html,
    // Rspack's own rule knows the extension only in lower case.
    { test: /\.json$/i, exclude: /\.json$/, resourceQuery: /^$/, dependency: { not: ['url'] }, type: 'json' },
  ],
  swcRule,
  inThreads: ([first, ...rest]) => ({ use: [Object.assign({ parallel: true }, first), ...rest] }),
  onlyWhere,
  resolvePaths,
  defineLive(read, whenFixed, build) {
    whenFixed();
    build.addPlugin(
      plugin('DefineOncePlugin', (compiler) => new compiler.webpack.DefinePlugin(read() as never).apply(compiler)),
    );
  },
  // Rules match a block of a component only if vue-loader names its file type.
  vueLoaderOptions: () => ({ experimentalInlineMatchResource: true }),
  refreshReact({ include, ...options }, build) {
    const [pluginFile] = build.resolvePeers(this.packages.refresh, 'react-refresh');
    const { ReactRefreshRspackPlugin } =
      load<Record<string, new (options: object) => WebpackPluginInstance>>(pluginFile);
    build.addPlugin(
      new ReactRefreshRspackPlugin!({ test: include, resourceQuery: { not: [/[?&](raw|url)(&|$)/] }, ...options }),
    );
    build.addPlugin(refreshWhenIdle(pluginFile));
  },
  shortModuleIds: 'compact-hashed',
  scriptMinifier(job, build) {
    if (job.minifier !== 'swc' || job.pluginOptions) return terserPlugin(job);
    const minimizerOptions = overlay({ compress: { passes: 1 } }, job.options);
    return new (builtIns(build).SwcJsMinimizerRspackPlugin)({ extractComments: true, minimizerOptions });
  },

  keepPagesRebuilding() {},
  loadingSites(compilation) {
    const { createScript, createLink, linkPreload } =
      builtIns(compilation).RuntimePlugin.getCompilationHooks(compilation);
    return [
      [createScript, 'script', 'js'],
      [createLink, '(typeof linkTag === "undefined" ? link : linkTag)', 'css'],
      [linkPreload, 'link', 'preload'],
    ];
  },
  showProgress(build) {
    // `rspack serve` has its own.
    if (process.stderr.isTTY && !build.serving) build.addPlugin(new build.compiler.webpack.ProgressPlugin());
  },
  effectsOf: ({ defaultRules, rules }, data) => matchRules([...defaultRules, ...rules], data),
};
