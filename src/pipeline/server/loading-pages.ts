import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServerSetup } from '../../support/http.js';
import { onConnect } from './server.js';

/** How long a page may take to connect. A supervisor kills a server that has not stopped after five seconds. */
const PATIENCE = 3000;
/** A page may be told to reload as it connects, and needs this long to ask again. */
const RELOAD_TIME = 200;

/** Reports each request for a page, and from the first one on, each HMR socket that connects. */
export function onPageLoad(
  { server, use }: ServerSetup,
  name: string,
  { requested, connected }: { requested: (response: ServerResponse) => void; connected: () => void },
): void {
  // The socket's server does not exist yet while the middlewares are set up.
  let isListening = false;
  use(name, (request, response, next) => {
    if (server.webSocketServer && request.headers.accept?.includes('text/html')) {
      if (!isListening) onConnect(server, connected);
      isListening = true;
      requested(response);
    }
    next();
  });
}

/**
 * A page that loses its server before its script has come stays broken, while one with an HMR socket finds the next
 * server by itself. This returns a function that waits for the page that is loading to connect.
 */
export function trackLoadingPages(setup: ServerSetup): () => Promise<void> {
  let safeAt = 0;
  onPageLoad(setup, 'track-loading-pages', {
    requested: () => (safeAt = Date.now() + PATIENCE),
    connected: () => (safeAt = Date.now() + RELOAD_TIME),
  });
  return async () => {
    const deadline = Date.now() + PATIENCE;
    while (Date.now() < Math.min(safeAt, deadline)) await sleep(20);
  };
}
