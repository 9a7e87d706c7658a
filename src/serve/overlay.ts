import type { Build } from '../core/build.js';
import { type DevServer, broadcast, onServer } from './server.js';

/** The dev server's error overlay, for errors that arrive after a build. */
export interface Overlay {
  /** True once a dev server runs for this build. */
  isOpen(): boolean;
  /** Replaces the errors of one source. */
  show(source: string, errors: Error[]): void;
}

/** The one overlay of a build. */
export function overlayOf(build: Build): Overlay {
  return build.shared('overlay', () => {
    const errorsBySource = new Map<string, Error[]>();
    const messages = (): object[] => [...errorsBySource.values()].flat().map(({ message }) => ({ message }));
    let server: DevServer | undefined;
    let buildFailed = false;

    onServer(build, (setup) => {
      server = setup.server;
      build.compiler.hooks.invalid.tap('Overlay', () => errorsBySource.clear());
      build.compiler.hooks.done.tap('Overlay', (stats) => void (buildFailed = stats.hasErrors()));
    });
    let isListening = false;
    return {
      isOpen: () => Boolean(server),
      show(source, errors) {
        errorsBySource.set(source, errors);
        // The build's own errors come first: they are usually the cause.
        const isDue = (): boolean => !buildFailed && messages().length > 0;
        if (!server?.webSocketServer) return;
        if (!isListening) {
          // A page that connects later is first told that the build is fine, which clears the overlay.
          server.webSocketServer.implementation.on('connection', (client) =>
            setTimeout(() => isDue() && server!.sendMessage([client], 'errors', messages()), 200),
          );
        }
        isListening = true;
        // Each build begins by clearing the overlay, so no message is needed where the errors are gone.
        if (isDue()) broadcast(server, 'errors', messages());
      },
    };
  });
}
