import type { Compilation, Compiler, RuleSetRule, RuleSetUseItem, WebpackPluginInstance } from 'webpack';
import type { Build } from '../core/build.js';
import type { LoaderUse } from '../core/rules.js';
import type { Paths } from '../project/tsconfig.js';
import type { Data } from '../support/data.js';
import type { CacheEngine } from './cache-engine.js';
import type { ServeEngine } from './serve-engine.js';
import type { StyleEngine } from './style-engine.js';

/** The packages of an engine, besides those that both use. */
export interface EnginePackages {
  core: string;
  cli: string;
  server: string;
  /** The React Refresh plugin. */
  refresh: string;
  /** The loaders for Vue that work, best first. */
  vue: string[];
  /** The package whose SWC runs Wasm plugins. */
  swc: string;
}

/** How to minify scripts. */
export interface MinifyJob {
  minifier: 'swc' | 'terser';
  options: Data;
  pluginOptions?: Data;
}

/** What to do about files that no loader handles. */
export interface Unhandled {
  /** Says what to add to the config, or `undefined` where the file is fine. */
  hintFor(file: string, query: string, type: string): string | undefined;
  /** The files for which there may be a hint, as the part for them is absent or limited. */
  suspects: RuleSetRule[];
}

/** A place in the bundler's runtime where an element for a lazy chunk is made, and the variable that holds it. */
export type LoadingSite = [
  hook: { tap(name: string, edit: (source: string) => string): void },
  element: string,
  kind: 'js' | 'css' | 'preload',
];

/** The `paths` for the files of one folder. */
export interface PathScope {
  folder: string;
  paths: Paths;
}

/** What a rule does to a file. */
export interface Effect {
  type: string;
  value?: unknown;
}

/** All that differs between the bundlers. Parts ask for it here, and never ask which one runs. */
export interface Engine extends StyleEngine, CacheEngine, ServeEngine {
  packages: EnginePackages;
  /** The level down to which a build's log is meant for users. */
  logLevel: 'info' | 'warn';
  /** False where a value in the config is only what the command has filled in. */
  isUserSetting(key: 'stats' | 'devtool' | 'mode', build: Build): boolean;

  /** Decodes sources that are saved as UTF-16, and fails a file that nothing handles with its hint. */
  readSources(unhandled: Unhandled, build: Build): void;
  /** The rules for what the bundler does not build by itself, given the rule that imports HTML as text and a test of such a file. */
  missingRules(html: RuleSetRule, hasFilesInCss: (file: string) => boolean): RuleSetRule[];
  /** Runs SWC, with the syntax of each file's extension, between the loaders that go `before` and `after` it. */
  swcRule(options: Data, around?: { before: LoaderUse[]; after: LoaderUse[] }): RuleSetRule;
  /** Runs a rule's loaders in worker threads. */
  inThreads(use: LoaderUse[], build: Build): RuleSetRule;
  /** Spares the call of a loader that does nothing unless a file matches. */
  onlyWhere(pattern: RegExp, use: LoaderUse): RuleSetUseItem & LoaderUse;
  /** Resolves the project's `paths`, and other ones in some folders, of which the first that holds a file counts. */
  resolvePaths(paths: Paths, scopes: PathScope[], build: Build): void;
  /** Defines values that are read again for each compilation. A bundler that reads them only once calls `whenFixed`. */
  defineLive(read: () => Data, whenFixed: () => void, build: Build): void;
  /** The options for vue-loader, given whether styles use the bundler's built-in CSS. */
  vueLoaderOptions(hasBuiltInCss: boolean): Data;
  /** Adds React Fast Refresh. */
  refreshReact(options: Data, build: Build): void;
  /** The value of `optimization.moduleIds` that gives the shortest ids which last from build to build. */
  shortModuleIds: string;
  scriptMinifier(job: MinifyJob, build: Build): WebpackPluginInstance;

  /** Makes html-webpack-plugin last through every rebuild of a watcher. */
  keepPagesRebuilding(build: Build): void;
  loadingSites(compilation: Compilation): LoadingSite[];
  showProgress(build: Build): void;
  /** Asks what some rules do to a file. */
  effectsOf(rules: Compiler['options']['module'], data: Data, compiler: Compiler): Effect[];
}
