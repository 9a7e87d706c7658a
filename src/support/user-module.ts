import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Jiti from 'jiti';
import type { Data } from './data.js';
import { load } from './load.js';
import { findPackage } from './packages.js';
import { readText } from './text.js';

/** The user's files that this package has run, such as vue.config.js and the presets that build.json names. */
export const filesRun = new Set<string>();

/** The entries of this package that a config imports. */
export const ENTRIES = ['webpack-fragments', 'webpack-fragments/presets'];

/** The entries that a user's file can import: none where the project has not installed this package. */
export function entriesFor(file: string): string[] {
  return findPackage(path.dirname(file), 'webpack-fragments') ? ENTRIES : [];
}

/** jiti knows a native module by its folder in node_modules, so it would transpile a linked copy of this package. */
function loadedByNode(file: string): Data {
  const getters = entriesFor(file).map((name) => [name, { enumerable: true, get: () => createRequire(file)(name) }]);
  return Object.defineProperties({}, Object.fromEntries(getters));
}

function jitiFor(file: string): Jiti.Jiti {
  const { createJiti } = load<typeof Jiti>('jiti');
  const { transform } = createJiti(file).options;
  return createJiti(file, {
    moduleCache: false,
    nativeModules: ['webpack', '@rspack/core', 'webpack-fragments'],
    virtualModules: loadedByNode(file),
    // That option puts every module behind a Proxy. Without it, `import path from 'node:path'` needs Babel's interop.
    interopDefault: false,
    transform: (options) => transform!({ ...options, interopDefault: !options.async }),
  });
}

/** The file that an import of a package means, also where the package has only an `import` condition. */
export function resolveImport(request: string, from: string): string {
  return fileURLToPath(jitiFor(from).esmResolve(request));
}

/** Runs a user's TypeScript or JavaScript file, on any Node version. A file of the project is run afresh each time. */
export async function importExports(file: string): Promise<Data> {
  if (/[\\/]node_modules[\\/].*\.[cm]?js$/.test(file)) return import(pathToFileURL(file).href);
  filesRun.add(file);
  // Node would cache a native import for good, so the file is always transformed.
  const options = { filename: file, async: true, forceTranspile: true };
  const exports = (await jitiFor(file).evalModule(readText(file), options)) as Data;
  return exports?.__esModule ? { ...exports } : { default: exports };
}

/** `importExports` for a file that awaits nothing. */
export function requireUserFile(file: string): Data {
  filesRun.add(file);
  const exports = jitiFor(file).evalModule(readText(file), { filename: file, forceTranspile: true }) as Data;
  return exports?.__esModule ? exports : { default: exports };
}

/** The default export of a user's file. */
export async function importDefault(file: string): Promise<unknown> {
  return (await importExports(file)).default;
}
