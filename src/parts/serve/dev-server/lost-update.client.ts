// Runs in the browser. Reloads a page that the bundler's runtime would never update again.
declare const __webpack_public_path__: string;
declare const __webpack_require__: { hmrF(): string };

interface Hot {
  status(): string;
  addStatusHandler(handler: (status: string) => void): void;
}

const hot = (import.meta as { webpackHot?: Hot }).webpackHot;
let timer: ReturnType<typeof setInterval> | undefined;

/** For a download that may have failed. A server that does not know the update has been restarted. One that does is only slow. */
function askServer(): void {
  const askedFor = timer;
  fetch(__webpack_public_path__ + __webpack_require__.hmrF(), { cache: 'no-store' }).then(
    function (response) {
      if (response.status === 404 && timer === askedFor) location.reload();
    },
    function () {},
  );
}

/**
 * For an update that nobody applies. A CSS module that returns with other classes invalidates itself as it runs, outside
 * any update. And webpack-dev-server 6 gives up where the page asks for a chunk just before `apply()`.
 */
function reloadIfLeftReady(): void {
  if (hot!.status() === 'ready') location.reload();
}

if (hot && typeof document !== 'undefined') {
  let previous = 'idle';
  let wasInterrupted = false;
  hot.addStatusHandler(function (status) {
    if (status === 'ready' && (previous === 'idle' || wasInterrupted)) setTimeout(reloadIfLeftReady, 100);
    wasInterrupted = previous === 'ready' && status === 'prepare';
    previous = status;
    clearInterval(timer);
    timer = status === 'check' || status === 'prepare' ? setInterval(askServer, 1000) : undefined;
  });
}
