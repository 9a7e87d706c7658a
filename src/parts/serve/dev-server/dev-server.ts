import * as v from 'valibot';
import type { Build } from '../../../core/build.js';
import { definePart } from '../../../core/part.js';
import { object, text } from '../../../core/schema.js';
import { userConfig } from '../../../core/user-config.js';
import { engineOf } from '../../../engine/engine-of.js';
import { containersOf, federationOf, shareRuntime } from '../../../pipeline/output/standalone.js';
import { isHot, onServer, serverOptions } from '../../../pipeline/server/server.js';
import { isWeb } from '../../../project/platform.js';
import { publicCopy } from '../../../project/public-folder.js';
import { getIn, withoutUndefined } from '../../../support/data.js';
import { besideModule } from '../../../support/files.js';
import { installedVersion } from '../../../support/packages.js';
import { checkVersions } from '../../../support/peers.js';
import { crossOriginPlugin } from './cross-origin.js';
import { endpointsOf } from './endpoints.js';
import { guardServer } from './guard.js';
import { historyApiFallback } from './history-api-fallback.js';
import { placeHmrSocket } from './hmr-path.js';
import { lazyCompilation } from './lazy.js';
import { keepOneByteFiles } from './one-byte-files.js';
import { printPageErrors } from './page-errors.js';
import { followProxiedStreams } from './proxied-streams.js';
import { proxySchema, toProxyList } from './proxy.js';
import { reloadOnStaticChange } from './reload.js';
import { printStartMessage } from './start-message.js';

const PORT_RANGE = 'must be a whole number from 0 to 65535.';

/** Configures `webpack serve`: HMR, historyApiFallback, a proxy and an error overlay, on localhost only. */
export const devServer = definePart({
  name: 'devServer',
  options: object({
    /** The port. @defaultValue 8080, or the next free one @example 3000 */
    port: v.optional(
      v.union([
        v.pipe(v.number(), v.integer(PORT_RANGE), v.minValue(0, PORT_RANGE), v.maxValue(65_535, PORT_RANGE)),
        v.literal('auto'),
      ]),
    ),
    /** From the start of a path to a back end. In the longer form, `rewrite` replaces that start and `ws` passes WebSockets on. One URL alone gets all that is neither a page nor a file of the app. @example { '/api': 'http://localhost:3000', '/live': { target: 'http://localhost:4000', rewrite: '', ws: true } } */
    proxy: v.optional(proxySchema),
    /** Opens a browser, at this path if it is one. @example '/order.html' */
    open: v.optional(v.union([v.boolean(), text])),
    /** Serves over HTTPS, with a self-signed certificate or the files of yours. @example { key: 'dev.key', cert: 'dev.crt' } */
    https: v.optional(v.union([v.boolean(), object({ key: text, cert: text })]), false),
    /** Listens on all interfaces, for phones and containers, and prints the address with a QR code. @example true */
    lan: v.optional(v.boolean(), false),
    /** Compiles a dynamic import only when a page asks for it. @example false */
    lazy: v.optional(v.boolean(), true),
    /** Prints the page's uncaught errors in the terminal, at their lines in the source. @example false */
    browserErrors: v.optional(v.boolean(), true),
    /** Polls for changes, every so many milliseconds if it is a number, where a mounted folder sends no events. @example 500 */
    poll: v.optional(v.union([v.boolean(), v.number()])),
  }),
  fragment: ({ port, open, proxy, https, lan, poll }) => ({
    devServer: withoutUndefined({
      port,
      open,
      host: lan ? '0.0.0.0' : undefined,
      server: https ? { type: 'https', options: https === true ? {} : https } : undefined,
      proxy: proxy && toProxyList(proxy),
    }),
    ...(poll && { watchOptions: { poll: poll === true ? 300 : poll } }),
  }),
  settle({ lan, lazy, browserErrors }, build) {
    build.setDefault('devServer.host', 'localhost');
    build.setDefault('devServer.historyApiFallback', historyApiFallback(build));
    // A Module Federation remote runs in another app's page, so it keeps the server's address and `publicPath: 'auto'`.
    const isRemote = containersOf(build).length > 0;
    const hasSocketUrl = getIn(build.config, ['devServer', 'client', 'webSocketURL']) !== undefined;
    const socketPath = hasSocketUrl ? '' : placeHmrSocket(build);
    // The page finds the socket at its address, whatever port a container or tunnel has mapped.
    if (!isRemote) build.setDefault('devServer.client.webSocketURL', `auto://0.0.0.0:0${socketPath}`);
    build.setDefault('devServer.client.overlay', { errors: true, warnings: false, runtimeErrors: true });
    // Over loopback, compressing takes longer than sending.
    build.setDefault('devServer.compress', lan);
    if (publicCopy(build).exists) build.setDefault('devServer.static', false);
    const engine = engineOf(build);
    const serverPackage = engine.packages.server;
    if (build.serving)
      checkVersions('devServer', build.root, [[serverPackage, installedVersion(build.root, serverPackage)]]);

    const servesPages = build.serving && isWeb(build);
    if (servesPages) preparePages(build, { isRemote, movesSocket: !isRemote && !hasSocketUrl, browserErrors });
    // Federated and shared modules must be there when another app asks for them.
    const isLazy = lazy && servesPages && build.mode === 'development' && federationOf(build).length === 0;
    const startLazy = isLazy && isHot(build) ? lazyCompilation(build) : undefined;

    onServer(build, (setup) => {
      const addEndpoint = endpointsOf(setup, guardServer(build, setup));
      startLazy?.(setup.server, addEndpoint);
      printPageErrors(build, setup, addEndpoint);
      reloadOnStaticChange(build, setup);
      setup.use('one-byte-files', keepOneByteFiles);
      setup.middlewares.unshift({ name: 'follow-proxied-streams', middleware: followProxiedStreams });
      printStartMessage(build, setup.server, lan);
    });
  },
});

/** Configures the bundle that pages load from the dev server. */
function preparePages(
  build: Build,
  { isRemote, movesSocket, browserErrors }: Record<'isRemote' | 'movesSocket' | 'browserErrors', boolean>,
): void {
  const client = (name: string): string => besideModule(import.meta.url, `./${name}.client.js`);
  const addToEntries = (name: string): void =>
    build.addPlugin(new build.compiler.webpack.EntryPlugin(build.root, client(name), { name: undefined }));

  // historyApiFallback needs absolute URLs, and two entries on one page need one runtime for HMR to reach both.
  if (!isRemote) build.setDefault('output.publicPath', '/');
  shareRuntime(build);
  build.addPlugin(crossOriginPlugin(movesSocket, build));
  if (getIn(userConfig(build), ['devServer', 'webSocketServer']) === undefined)
    build.setDefault('devServer.client.webSocketTransport', client('socket'));
  if (isHot(build)) addToEntries('lost-update');
  if (browserErrors && serverOptions(build).client !== false) addToEntries('page-errors');
  // Any sooner, a build may read a file that an editor has emptied and not yet written, which reloads the page.
  build.setDefault('watchOptions.aggregateTimeout', 5);
  // Module ids are paths already, and describing each module's exports as well slows every rebuild.
  build.setDefault('output.pathinfo', false);
  engineOf(build).serve(build);
  // The pages may come from the user's own plugin.
  engineOf(build).keepPagesRebuilding(build);
}
