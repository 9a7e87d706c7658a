import type { Compiler } from 'webpack';
import type { Build } from '../../core/build.js';
import { userConfig } from '../../core/user-config.js';
import type { DevServer } from '../../support/http.js';
import { plugin } from '../../support/plugin.js';
import type { ActivateModule, ServeEngine } from '../serve-engine.js';
import { keepModuleFields } from '../shared/hmr/module-fields.js';
import { forgetRemovedChunks } from '../shared/hmr/removed-chunks.js';

interface LazyConfig {
  lazyCompilation?: unknown;
}

type CreateMiddleware = (compiler: Compiler) => (request: object, response: object) => Promise<void>;

function serve(build: Build): void {
  build.addPlugin(keepModuleFields());
  build.addPlugin(forgetRemovedChunks());
  const value = (build.config as LazyConfig).lazyCompilation ?? false;
  // `rspack serve` turns lazy compilation on after settling, unless the config file itself sets it.
  const pin = (compiler: Compiler): void =>
    void Object.defineProperty(compiler.options, 'lazyCompilation', {
      get: () => value,
      set: () => {},
      enumerable: true,
      configurable: true,
    });
  build.addPlugin(plugin('KeepLazyCompilationPlugin', pin));
}

/** `rspack serve` would put Rspack's middleware after the proxy and at the root path, so it is created and called here. */
function compileLazily(client: string, build: Build): (() => ActivateModule) | undefined {
  if ((userConfig(build) as LazyConfig).lazyCompilation !== undefined) return undefined;
  return () => {
    const { compiler } = build;
    const prefix = '/lazy';
    const value = { imports: true, entries: false, client, prefix };
    Object.defineProperty(compiler.options, 'lazyCompilation', { value, writable: true });
    const { lazyCompilationMiddleware } = compiler.webpack as unknown as Record<string, CreateMiddleware>;
    const middleware = lazyCompilationMiddleware!(compiler);
    const response = { writeHead() {}, write() {}, end() {} };
    return (id) => middleware({ method: 'POST', url: prefix, body: [id] }, response);
  };
}

/** The server prints with console.log, if the log level of its config allows it at that moment. */
function muteStartMessage({ server }: DevServer, { compiler }: Build): () => void {
  const { options } = compiler;
  const { infrastructureLogging } = options;
  server!.once('listening', () => (options.infrastructureLogging = { ...infrastructureLogging, level: 'warn' }));
  return () => void (options.infrastructureLogging = infrastructureLogging);
}

/** Rspack under its dev server. */
export const rspackServe: ServeEngine = { serve, compileLazily, muteStartMessage };
