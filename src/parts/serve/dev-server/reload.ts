import type { Asset } from 'webpack';
import type { Build } from '../../../core/build.js';
import { onConnect, reloadPages } from '../../../pipeline/server/server.js';
import { digest } from '../../../support/files.js';
import { type ServerSetup, asksForPage } from '../../../support/http.js';

/** Returns a function that reloads the open pages. A page that is still loading is reloaded when its HMR socket connects. */
function reloaderFor({ server, use }: ServerSetup): () => void {
  const reload = (): void => reloadPages(server, 'a page or a public file');
  let loading = 0;
  let isReloadDue = false;
  use('count-loading-pages', (request, response, next) => {
    if (asksForPage(request)) response.once('finish', () => loading++);
    next();
  });
  onConnect(server, () => {
    loading = Math.max(0, loading - 1);
    if (isReloadDue) reload();
    isReloadDue = false;
  });
  return () => {
    isReloadDue ||= loading > 0;
    loading = 0;
    reload();
  };
}

/** Reloads open pages when a page or a copied file changes, since no hot update covers those. */
export function reloadOnStaticChange({ compiler }: Build, setup: ServerSetup): void {
  const reload = reloaderFor(setup);
  const digests = new WeakMap<object, string>();
  let previous: string | undefined;
  let current = '';
  compiler.hooks.emit.tap('ReloadOnStaticChange', (compilation) => {
    const files = compilation.getAssets().filter(({ name, info }) => info.copied || name.endsWith('.html'));
    const describe = ({ name, source }: Asset): string => {
      if (!digests.has(source)) digests.set(source, digest(source.buffer()));
      return `${name} ${digests.get(source)}`;
    };
    current = files.map(describe).toSorted().join();
  });
  compiler.hooks.done.tap('ReloadOnStaticChange', () => {
    if (previous !== undefined && previous !== current) reload();
    previous = current;
  });
}
