import path from 'node:path';
import type * as Swc from '@swc/core';
import type { LoaderContext } from 'webpack';
import { NODE_MODULES } from '../base/file-types.js';
import { loaderError } from '../base/loader-error.js';
import { overlay } from '../core/data.js';
import { messageOf } from '../core/errors.js';
import { load } from '../core/load.js';

const swc = load<typeof Swc>('@swc/core');

/** The language of a file, or of a block of a Vue component. */
function languageOf({ resourcePath, resourceQuery }: LoaderContext<unknown>): string {
  const query = new URLSearchParams(resourceQuery);
  if (query.has('vue')) return query.get('lang') ?? (query.has('ts') ? 'ts' : 'js');
  return path.extname(resourcePath).slice(1).toLowerCase();
}

/** Compiles a script. Unlike swc-loader it picks the syntax for each file, so that one rule serves all scripts. */
export default function swcLoader(this: LoaderContext<Swc.Options>, source: string, inputMap?: string | object): void {
  const done = this.async();
  const language = languageOf(this);
  const isTypeScript = language.includes('ts');
  const base: Swc.Options = {
    filename: this.resourcePath,
    swcrc: false,
    configFile: false,
    // A CommonJS file must get its polyfills by require(), or webpack would take it for an ES module.
    isModule: /^[cm]js$/.test(language) ? language === 'mjs' : 'unknown',
    sourceMaps: this.sourceMap,
    inputSourceMap:
      inputMap && this.sourceMap ? (typeof inputMap === 'string' ? inputMap : JSON.stringify(inputMap)) : false,
    jsc: {
      parser: isTypeScript
        ? { syntax: 'typescript', tsx: language === 'tsx', decorators: true }
        : { syntax: 'ecmascript', jsx: true, decorators: true, autoAccessors: true, explicitResourceManagement: true },
      experimental: { keepImportAttributes: true },
    },
  };
  let options = overlay(base, this.getOptions());
  // A tsconfig's meaning of class fields is not that of JavaScript files.
  if (!isTypeScript) options = overlay(options, { jsc: { transform: { useDefineForClassFields: true } } });
  if (NODE_MODULES.test(this.resourcePath))
    options = overlay(options, { jsc: { transform: { react: { refresh: false } } } });

  swc.transform(source, options).then(
    ({ code, map }) => done(null, code, map),
    (error) => done(loaderError(messageOf(error).split('\n\nCaused by:')[0]!.trimEnd())),
  );
}
