import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { flagValues } from '../../support/command.js';
import { findPackage, readPackage } from '../../support/packages.js';
import { entriesFor, requireUserFile } from '../../support/user-module.js';
import { describeConfigError } from './config-error.js';

/** The packages with which webpack-cli loads a TypeScript config, up to version 7. Later ones pass over them. */
const TYPESCRIPT_LOADERS = ['tsx', 'ts-node', 'sucrase', '@babel/register', 'esbuild-register', '@swc/register'];

function fail(error: unknown, file: string): never {
  console.error(describeConfigError(error, file));
  process.exit(2);
}

/** Rspack's command prints an error with its whole stack, most of which is in jiti. */
async function guardRspackCli(entry: string, config: string): Promise<void> {
  const { prototype } = (await import(pathToFileURL(entry).href)).RspackCLI;
  const { loadConfig } = prototype;
  prototype.loadConfig = function (options: unknown) {
    return loadConfig.call(this, options).catch((error: unknown) => fail(error, config));
  };
}

/**
 * webpack-cli tries `import()` and then `require()`, and prints why both failed. The first only says that Node cannot
 * run TypeScript, so the process ends with the error of the second.
 */
function guardWebpackCli(configs: string[], major: number): void {
  const { require: original } = Module.prototype;
  Module.prototype.require = function (this: Module, request: string) {
    if (!configs.includes(request)) return original.call(this, request);
    try {
      return original.call(this, request);
    } catch (error) {
      // Only `import()` can run a config with a top-level await, so that error is the one to read.
      if (/^ERR_REQUIRE_(ASYNC_MODULE|ESM)$/.test((error as NodeJS.ErrnoException)?.code ?? '')) throw error;
      fail(error, request);
    }
  };
  // Without one of those packages, webpack-cli would ask for one instead of showing the error.
  if (major < 8 && TYPESCRIPT_LOADERS.some((name) => findPackage(process.cwd(), name))) return;
  const { extensions } = createRequire(import.meta.url);
  for (const config of configs.filter((file) => /\.[cm]?ts$/.test(file))) {
    extensions[path.extname(config)] ??= (module, file) => void (module.exports = requireUserFile(file));
    // Where Node runs TypeScript, an `import()` that fails halfway leaves modules that `require()` refuses for good.
    for (const entry of entriesFor(config)) createRequire(config)(entry);
  }
}

/** Runs webpack's or Rspack's command in this process, and shows a mistake in the config by itself. */
export async function runBundler(cliFolder: string, args: string[]): Promise<void> {
  const { name, version, bin, main } = readPackage(cliFolder);
  const script = path.join(cliFolder, Object.values(bin!)[0]!);
  // The command reads its flags from here, and parts tell from here which command runs.
  process.argv = [process.execPath, script, ...args];
  const configs = flagValues('--config', '-c').map((file) => path.resolve(file));
  if (name === 'webpack-cli') guardWebpackCli(configs, Number.parseInt(version!, 10));
  else await guardRspackCli(path.join(cliFolder, String(main ?? 'dist/index.js')), configs[0]!);
  await import(pathToFileURL(script).href);
}
