import type { Compilation } from 'webpack';
import type { Build } from '../../core/build.js';
import type { DevServer } from '../../support/http.js';
import { onConnect, onServer, showErrors } from './server.js';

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
    const all = (): Error[] => [...errorsBySource.values()].flat();
    let server: DevServer | undefined;
    let last: Compilation | undefined;
    const send = (client?: unknown): void => {
      // The build's own errors come first: they are usually the cause.
      if (server?.webSocketServer && last?.errors.length === 0 && all().length > 0)
        showErrors(server, all(), last, client);
    };

    onServer(build, (setup) => {
      server = setup.server;
      // A page that connects later is first told that the build is fine, which clears the overlay.
      onConnect(server, (client) => setTimeout(send, 200, client));
      build.compiler.hooks.invalid.tap('Overlay', () => errorsBySource.clear());
      build.compiler.hooks.done.tap('Overlay', (stats) => void (last = stats.compilation));
    });
    return {
      isOpen: () => Boolean(server),
      show(source, errors) {
        errorsBySource.set(source, errors);
        // Each build begins by clearing the overlay, so no message is needed where the errors are gone.
        send();
      },
    };
  });
}
