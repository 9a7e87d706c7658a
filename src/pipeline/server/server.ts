import type { Compilation } from 'webpack';
import type { Build } from '../../core/build.js';
import { setIn } from '../../support/data.js';
import type { DevServer, Handler, Middleware, ServerSetup } from '../../support/http.js';

/** The dev server options of a build. */
export function serverOptions(build: Build): Record<string, unknown> {
  return build.config.devServer || {};
}

/** Calls `setup` when a dev server starts for this build, and only then. */
export function onServer(build: Build, setup: (context: ServerSetup) => void): void {
  // Creating the key would make webpack-cli start a server for each config of an array.
  if (!build.config.devServer) return;
  const next = serverOptions(build).setupMiddlewares as
    | ((list: Middleware[], server: DevServer) => Middleware[])
    | undefined;
  setIn(build.config, ['devServer', 'setupMiddlewares'], (middlewares: Middleware[], server: DevServer) => {
    const use = (name: string, middleware: Handler): void => {
      middlewares.splice(
        middlewares.findIndex((item) => item.name?.endsWith('dev-middleware')),
        0,
        { name, middleware },
      );
    };
    setup({ server, middlewares, use });
    return next ? next(middlewares, server) : middlewares;
  });
}

/** Calls `listener` once the server has its port. */
export function whenListening(server: { options: object }, listener: () => void): void {
  const options = server.options as { onListening?: (server: unknown) => void };
  const previous = options.onListening;
  options.onListening = (started) => {
    listener();
    previous?.(started);
  };
}

/** Reloads every open page. */
export function reloadPages(server: DevServer, cause: string): void {
  if (!server.webSocketServer) return;
  if (server.middleware?.publish) server.middleware.publish({ action: 'reload', file: cause });
  else server.sendMessage(server.webSocketServer.clients, 'static-changed', cause);
}

/** Closes the HMR socket of every open page. Each reconnects a second later. */
export function disconnectPages(server: DevServer): void {
  for (const client of server.webSocketServer?.clients ?? []) client.terminate?.();
}

/** Shows errors in the overlay of one page, or of all, as errors of the given build. */
export function showErrors(
  server: DevServer,
  errors: Error[],
  { name = '', hash }: Compilation,
  client?: unknown,
): void {
  const messages = errors.map(({ message }) => message);
  // With a second argument, even an undefined one, it sends to that page alone.
  const only: [client?: unknown] = client ? [client] : [];
  if (server.middleware?.publish)
    server.middleware.publish({ action: 'sync', name, hash, errors: messages, warnings: [] }, ...only);
  else
    server.sendMessage(
      client ? [client] : server.webSocketServer!.clients,
      'errors',
      messages.map((message) => ({ message })),
    );
}

/** Calls `listener` for each page that connects to a server that is being set up, and has no socket yet. */
export function onConnect(server: DevServer, listener: (client: unknown) => void): void {
  whenListening(server, () => {
    if (!server.webSocketServer) return;
    if (server.middleware?.onConnect) server.middleware.onConnect(listener);
    else server.webSocketServer.implementation.on('connection', listener);
  });
}

/** True if HMR is on, through the dev server or the user's HotModuleReplacementPlugin. */
export function isHot(build: Build): boolean {
  const { HotModuleReplacementPlugin } = build.compiler.webpack;
  const hasPlugin = build.config.plugins.some((plugin) => plugin instanceof HotModuleReplacementPlugin);
  return hasPlugin || (build.serving && serverOptions(build).hot !== false);
}
