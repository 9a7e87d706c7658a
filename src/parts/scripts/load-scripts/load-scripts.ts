import * as v from 'valibot';
import type { Configuration, RuleSetRule } from 'webpack';
import type { Build } from '../../../core/build.js';
import { type Part, definePart } from '../../../core/part.js';
import { files, object, passThrough, text } from '../../../core/schema.js';
import { excluding, toConditions } from '../../../core/scope.js';
import { foundation } from '../../../pipeline/foundation.js';
import { addImportMeta } from '../../../pipeline/import-meta/import-meta.js';
import { defaultMinimizers } from '../../../pipeline/output/minimizer.js';
import { workerPublicPathPlugin } from '../../../pipeline/output/worker-public-path.js';
import { scopeOptions } from '../../../pipeline/rules/scope-options.js';
import { restartOnChange } from '../../../pipeline/server/restart.js';
import { relativePublicPath } from '../../../pipeline/styles/relative-urls.js';
import { browsersOf, hasOldBrowsers, webpackTarget } from '../../../project/browsers.js';
import { configFilesOf } from '../../../project/config-files.js';
import { findScript, hasUserEntry } from '../../../project/entry.js';
import { isWeb, platformOf } from '../../../project/platform.js';
import { workspacesOf } from '../../../project/workspaces.js';
import { toArray } from '../../../support/data.js';
import { SCRIPT_EXTENSIONS } from '../../../support/files.js';
import { plugin } from '../../../support/plugin.js';
import { coreJsFolder } from './compile-settings.js';
import { inlineAmbientEnums } from './inline-enums.js';
import { checkExports } from './missing-exports.js';
import { PUBLISHED, preferPublished, resolveTsconfigPaths } from './resolving.js';
import { explainScriptErrors } from './script-hints.js';
import { exportsByThisRule, packageRule, scriptRule } from './script-rule.js';

const schema = object({
  /** `'auto'` is Babel where the project has a Babel config, else SWC. @example 'babel' */
  compiler: v.optional(v.picklist(['auto', 'swc', 'babel']), 'auto'),
  /** `'usage'` imports from core-js what the code uses and the browser targets lack. `'entry'` trims your `import 'core-js'` to what they lack. @example 'usage' */
  polyfills: v.optional(v.picklist(['none', 'usage', 'entry']), 'none'),
  /** Packages, folders or patterns to compile with the options of this call, besides the project's own sources. @example ['es2025-only-package'] */
  include: files,
  exclude: scopeOptions.exclude,
  /** Runs Babel in webpack's worker threads. It pays only with spare cores. @example true */
  threads: v.optional(v.boolean(), false),
  /** Expands Babel macros. Babel then runs on the files that import one, and on no others. @example true */
  macros: v.optional(v.boolean(), false),
  /** Strips Flow types from the files that have a Flow pragma, or with `'all'` from any JavaScript file. @example true */
  flow: v.optional(v.union([v.boolean(), v.literal('all')]), false),
  /** `'legacy'` means `experimentalDecorators`, whatever the tsconfig says. @example 'legacy' */
  decorators: v.optional(v.picklist(['auto', 'legacy']), 'auto'),
  /** `'assign'` transpiles class fields to assignments, as Babel's loose mode does. @example 'assign' */
  classFields: v.optional(v.picklist(['auto', 'assign']), 'auto'),
  /** Whether the tsconfig's `baseUrl` is searched before node_modules, as by TypeScript, or after. @example 'last' */
  baseUrl: v.optional(v.picklist(['first', 'last']), 'first'),
  /** What an import without an extension tries, in order. @defaultValue TypeScript's, then JavaScript's @example ['.web.js', '.js', '.jsx', '.json'] */
  extensions: v.optional(v.array(text)),
  /** Options for SWC, merged deeply into ours. @example { jsc: { keepClassNames: true } } */
  swcOptions: passThrough,
  /** Options for babel-loader. Its cache is on; `cacheDirectory: false` turns it off. @example { plugins: ['macros'] } */
  babelOptions: passThrough,
});

/** The options with their defaults. */
export type Options = v.InferOutput<typeof schema>;

/** The packages whose whole job is to import all of core-js. */
const POLYFILL_ENTRIES = /[\\/]node_modules[\\/]react-app-polyfill[\\/]stable\.js$/;
/** Polyfills must not import themselves, and the loaders' runtime code is ES5 already. */
const NEVER_COMPILED =
  /[\\/]node_modules[\\/](core-js(-pure)?|css-loader|style-loader|regenerator-runtime|webpack)[\\/]/;

/** What is done once for all instances of `loadScripts`. */
const allScripts = definePart({
  name: 'loadScripts.shared',
  fallback: true,
  fragment(_, build): Configuration {
    const instances = build!.optionsOf(loadScripts);
    if (!instances[0]) return {};
    const options = instances.find(({ include }) => !include) ?? instances[0];
    const taken = toConditions(
      [...instances.flatMap(({ include }) => toArray(include)), ...toArray(options.exclude)],
      build!.root,
    );
    const rules: RuleSetRule[] = [];
    // "include" adds to the project's sources, so they are compiled even where every call has one.
    if (options.include) rules.push(excluding(scriptRule(options, build), [PUBLISHED, ...taken]));
    const takesAll = options.polyfills === 'usage' || hasOldBrowsers(browsersOf(build!));
    if (takesAll || options.polyfills === 'entry') {
      const rule = { ...packageRule(options, build!), include: takesAll ? PUBLISHED : POLYFILL_ENTRIES };
      rules.push(excluding(rule, [NEVER_COMPILED, ...taken]));
    }
    return { module: { rules } };
  },
  settle(_, build) {
    // "type": "commonjs", as `npm init` writes it, would forbid `import` in .js files.
    build.addRule({ test: /\.js$/i, descriptionData: { type: 'commonjs' }, type: 'javascript/auto' });
    build.addRule({ test: /\.m?js$/i, resolve: { fullySpecified: false } });

    const instances = build.optionsOf(loadScripts);
    if (!instances.some(({ extensions }) => extensions)) preferPublished(build);
    resolveTsconfigPaths(
      instances.some(({ baseUrl }) => baseUrl === 'last'),
      build,
    );
    if (platformOf(build).kind !== 'node') build.setDefault('target', webpackTarget(browsersOf(build)));
    // Under pnpm, a package that receives polyfills cannot see the project's core-js.
    if (instances.some(({ polyfills }) => polyfills === 'usage')) {
      build.setDefault(['resolve', 'fallback', 'core-js'], coreJsFolder(build));
    }
    // A module that has thrown would otherwise give its unfinished exports to the next importer.
    build.setDefault('output.strictModuleErrorHandling', true);
    if (build.mode === 'production') build.addRule(exportsByThisRule(build));
    addImportMeta(build);
    inlineAmbientEnums(build);
    if (isWeb(build) && relativePublicPath(build) !== undefined) build.addPlugin(workerPublicPathPlugin());
    checkExports(build);
    explainScriptErrors(build);
    restartOnChange(build, [
      ...configFilesOf(build),
      ...workspacesOf(build).flatMap(({ tsconfig }) => tsconfig?.files ?? []),
    ]);
    if (!hasUserEntry(build)) build.addPlugin(missingEntryHint(build));
  },
});

function missingEntryHint(build: Build) {
  return plugin('MissingEntryHintPlugin', (compiler) => {
    compiler.hooks.afterCompile.tap('MissingEntryHintPlugin', ({ errors }) => {
      const index = errors.findIndex(({ message }) => message.includes("Can't resolve './src' in"));
      if (index < 0 || findScript(`${build.root}/src`, 'index')) return;
      errors[index] = build.error(
        'the project has no src/index.ts, .tsx, .js or .jsx.',
        'Create that file, or set "entry" in your config.',
      );
    });
  });
}

/** Compiles JavaScript, TypeScript and JSX for the browser targets, as the project's tsconfig means it. */
export const loadScripts: Part<typeof schema> = definePart({
  name: 'loadScripts',
  options: schema,
  fallback: true,
  uses: [foundation, allScripts, defaultMinimizers],
  fragment: (options, build) => ({
    module: { rules: [{ ...scriptRule(options, build), exclude: [options.include ? NEVER_COMPILED : PUBLISHED] }] },
    resolve: {
      extensions: options.extensions ?? [...SCRIPT_EXTENSIONS, '...'],
      extensionAlias: {
        '.js': ['.js', '.ts', '.tsx'],
        '.jsx': ['.jsx', '.tsx'],
        '.mjs': ['.mjs', '.mts'],
        '.cjs': ['.cjs', '.cts'],
      },
    },
  }),
});
