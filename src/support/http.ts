import type { IncomingMessage, Server, ServerResponse } from 'node:http';

/** A request handler of the dev server. */
export type Handler = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

/** An item of the list that `devServer.setupMiddlewares` gets. */
export interface Middleware {
  name?: string;
  middleware: Handler;
}

/** The dev server's options, with command-line flags and defaults applied. */
export interface ServerOptions {
  hot?: boolean | string;
  host?: string;
  port?: number | string;
  ipc?: boolean | string;
  headers?: { key: string; value: unknown }[] | Record<string, unknown>;
  allowedHosts?: string | string[];
  /** Only webpack-dev-server 6 has it. */
  allowedOrigins?: string | string[];
  client?: false | { webSocketURL?: { hostname?: string } };
  webSocketServer?: false | { options?: { path?: string } };
  devMiddleware?: { writeToDisk?: unknown };
}

/** What parts use of webpack-dev-server 5 and 6, and of Rspack's dev server. */
export interface DevServer {
  options: ServerOptions;
  server?: Server;
  isTlsServer?: boolean;
  /** True where webpack-dev-server 6 runs as a plugin. It then listens only after the first build. */
  isPlugin?: boolean;
  stop(): Promise<void>;
  middleware?: {
    waitUntilValid(callback: () => void): void;
    /** webpack-dev-server 6 sends HMR messages through its middleware, in another protocol. */
    publish?(payload: object, client?: unknown): void;
    onConnect?(listener: (client: unknown) => void): void;
  };
  webSocketServer?: {
    clients: { terminate?(): void }[];
    implementation: { on(event: 'connection', listener: (client: unknown) => void): void };
  };
  sendMessage(clients: unknown[], type: string, data?: unknown): void;
}

/** A dev server that is being set up. */
export interface ServerSetup {
  server: DevServer;
  /** The server's middleware, in order. */
  middlewares: Middleware[];
  /** Adds a handler after the check of the Host header, and before the build's files and the proxy. */
  use(name: string, handler: Handler): void;
}

/** True for a request that a browser makes to show a page. */
export function asksForPage(request: IncomingMessage): boolean {
  return Boolean(request.headers.accept?.includes('text/html'));
}

/** The URL of a request. Only its path and query mean anything. */
export function urlOf(request: IncomingMessage): URL {
  return new URL(`http://localhost${request.url?.startsWith('/') ? request.url : '/'}`);
}
