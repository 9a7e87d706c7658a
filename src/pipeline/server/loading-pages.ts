import { setTimeout as sleep } from 'node:timers/promises';
import type { ServerSetup } from '../../support/http.js';
import { onConnect } from './server.js';

/** How long a page may take to connect. A supervisor kills a server that has not stopped after five seconds. */
const PATIENCE = 3000;
/** A page may be told to reload as it connects, and needs this long to ask again. */
const RELOAD_TIME = 200;

/**
 * A page that loses its server before its script has come stays broken, while one with an HMR socket finds the next
 * server by itself. This returns a function that waits for the page that is loading to connect.
 */
export function trackLoadingPages({ server, use }: ServerSetup): () => Promise<void> {
  let safeAt = 0;
  use('track-loading-pages', (request, _, next) => {
    if (server.webSocketServer && request.headers.accept?.includes('text/html')) {
      if (safeAt === 0) onConnect(server, () => (safeAt = Date.now() + RELOAD_TIME));
      safeAt = Date.now() + PATIENCE;
    }
    next();
  });
  return async () => {
    const deadline = Date.now() + PATIENCE;
    while (Date.now() < Math.min(safeAt, deadline)) await sleep(20);
  };
}
