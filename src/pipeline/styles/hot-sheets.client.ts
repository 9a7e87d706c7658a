// Runs in the browser. After each hot update it loads the sheets that changed; see hot-sheets.ts.
declare const __webpack_public_path__: string;
declare const __webpack_hash__: string;
type Meta = ImportMeta & { webpackHot: { addStatusHandler(handler: (status: string) => void): void } };

/** The path of a chunk's sheet before and after an update. A chunk without a style has none. */
export interface SheetChange {
  from?: string;
  to?: string;
}

const NO_MEDIUM = 'not all';
const pathOf = (url: string): string => new URL(url, document.baseURI).href.split('?')[0]!;

function apply({ from, to }: SheetChange): void {
  // Nothing says if this page has loaded that chunk, nor where its link would stand among the others.
  if (!from) return location.reload();
  const links = Array.from(document.querySelectorAll<HTMLLinkElement>('link[rel="stylesheet"]')).filter(
    (link) => pathOf(link.href) === pathOf(__webpack_public_path__ + from),
  );
  let isUsed = Boolean(to);
  links.forEach((link, index) => {
    // The bundler puts a new link beside the old one while it loads. One that it cannot place goes last, out of order.
    if (index > 0 && link.previousElementSibling !== links[index - 1]) isUsed = false;
    // An import() may wait for this link, and one that is removed or disabled never finishes loading.
    if (!isUsed || link.media === NO_MEDIUM) link.media = isUsed ? '' : NO_MEDIUM;
    if (!to) return;
    // By this the extraction plugins find a link whose URL has changed.
    link.setAttribute('data-href', __webpack_public_path__ + to);
    link.href = `${__webpack_public_path__ + to.split('?')[0]}?${__webpack_hash__}`;
  });
}

if ((import.meta as Meta).webpackHot && typeof document !== 'undefined') {
  // Taken now, before the app's mocks replace it.
  const load = fetch.bind(self);
  let hash = __webpack_hash__;
  let queue = Promise.resolve();
  (import.meta as Meta).webpackHot.addStatusHandler((status) => {
    if (status !== 'idle' || hash === __webpack_hash__) return;
    hash = __webpack_hash__;
    const url = `${__webpack_public_path__}sheets.${hash}.hot-update.json`;
    queue = queue
      .then(() => load(url))
      .then((response) => response.json())
      .then((changes: SheetChange[]) => changes.forEach(apply))
      // The next update, or the loss of the server, reloads the page.
      .catch(() => {});
  });
}
