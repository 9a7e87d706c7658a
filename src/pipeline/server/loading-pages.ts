import { setTimeout as sleep } from 'node:timers/promises';
import type { Compiler } from 'webpack';
import { type ServerSetup, asksForPage } from '../../support/http.js';
import { onConnect } from './server.js';

/** How long a page may take to connect. A supervisor kills a server that has not stopped after five seconds. */
const PATIENCE = 3000;
/** How long a page that hears of a build may take to ask for its update, or to reload. */
const REACTION_TIME = 500;

/**
 * A page that loses its server as it reloads stays broken, while one with an HMR socket finds the next server by
 * itself. This returns a function that waits until no page is loading, or about to.
 */
export function trackLoadingPages({ server, use }: ServerSetup, compiler: Compiler): () => Promise<void> {
  let safeAt = 0;
  use('track-loading-pages', (request, _response, next) => {
    // Any hot update may end in a reload: the server may not know it, or no module may accept it.
    if (server.webSocketServer && (asksForPage(request) || request.url?.includes('.hot-update.')))
      safeAt = Date.now() + PATIENCE;
    next();
  });
  // A page hears of the last build as it connects.
  onConnect(server, () => (safeAt = Date.now() + REACTION_TIME));
  compiler.hooks.done.tap('TrackLoadingPages', () => {
    if (server.webSocketServer?.clients.length) safeAt = Math.max(safeAt, Date.now() + REACTION_TIME);
  });
  return async () => {
    const deadline = Date.now() + PATIENCE;
    while (Date.now() < Math.min(safeAt, deadline)) await sleep(20);
  };
}
