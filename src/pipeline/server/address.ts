import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
import type { Build } from '../../core/build.js';
import type { DevServer } from '../../support/http.js';
import { onServer, whenListening } from './server.js';

/**
 * A secret path segment that the dev server accepts after the public path. A script request from another site is
 * refused unless it shows a local Referer, and Django's pages and workers from a blob send none. They show this instead.
 */
export const ACCESS_KEY = `__key-${randomBytes(8).toString('hex')}/`;

/** True for an address that stands for all interfaces. */
export function isAnyAddress(host: string): boolean {
  return ['0.0.0.0', '::', '[::]'].includes(host);
}

function originAt(port: number | string, { options: { host }, isTlsServer }: DevServer): string {
  const name = !host || isAnyAddress(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `${isTlsServer ? 'https' : 'http'}://${name}:${port}`;
}

/** The origin at which this machine reaches a listening server, unless it listens on a Unix socket. */
export function originOf(server: DevServer): string | undefined {
  const address = server.server?.address() as AddressInfo | string | null;
  return !address || typeof address === 'string' ? undefined : originAt(address.port, server);
}

async function freePort(host?: string): Promise<number> {
  const probe = net.createServer().listen({ host, port: 0 });
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The origin of a server that has yet to listen. Port 0 would leave that open, so a free port takes its place. */
async function plannedOrigin(server: DevServer): Promise<string | undefined> {
  const { options } = server;
  if (options.ipc) return undefined;
  if (!Number(options.port)) options.port = await freePort(options.host);
  return originAt(options.port!, server);
}

/** One for each server, as several manifests must agree on its port. */
const plannedOrigins = new WeakMap<DevServer, Promise<string | undefined>>();

/** A function that gives the dev server's origin, and `undefined` if no server runs this build. A build may wait for it. */
export function serverOrigin(build: Build): () => Promise<string | undefined> {
  let origin: Promise<string | undefined> = Promise.resolve(undefined);
  onServer(build, ({ server }) => {
    if (server.isPlugin && !plannedOrigins.has(server)) plannedOrigins.set(server, plannedOrigin(server));
    origin =
      plannedOrigins.get(server) ?? new Promise((resolve) => whenListening(server, () => resolve(originOf(server))));
  });
  return () => origin;
}

/** The path of `output.publicPath` on the server, such as `/app/`. */
export function basePath({ compiler }: Build): string {
  const { publicPath } = compiler.options.output;
  return typeof publicPath === 'string' && publicPath !== 'auto'
    ? new URL(publicPath, 'http://localhost').pathname
    : '/';
}
