import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import path from 'node:path';
import { isAssetPath } from '../../pipeline/rules/file-types.js';
import { urlToPath } from '../../support/escape.js';
import { isFile, isInside, realPath } from '../../support/files.js';
import { asksForPage, urlOf } from '../../support/http.js';
import { sendFile } from './send-file.js';

/** Serves an output folder under a base path. `proxy` is offered what is no file, before the fallback to the app's page. */
export function staticHost(
  folder: string,
  base: string,
  proxy: (request: IncomingMessage, response: ServerResponse) => boolean,
): RequestListener {
  const output = realPath(folder);
  // A symbolic link may lead out of the folder.
  const isServed = (file: string): boolean => isFile(file) && isInside(output, realPath(file));
  const find = (...names: string[]): string | undefined =>
    names
      .filter((name) => !/(^|[\\/])\.(?!well-known\/)|\0/.test(name))
      .map((name) => path.join(output, name))
      .find(isServed);

  return (request, response) => {
    const { pathname, search } = urlOf(request);
    // To a browser, a location that begins with "//" names another host.
    const redirect = (status: number, to: string): void =>
      void response
        .writeHead(status, { location: to.replace(/^\/+/, '/') + search, 'cache-control': 'no-store' })
        .end();
    const isInApp = pathname.startsWith(base);
    const isReading = request.method === 'GET' || request.method === 'HEAD';
    if (!isInApp && isReading && (pathname === '/' || `${pathname}/` === base)) return redirect(302, base);

    const mayServe = isInApp && isReading;
    const name = urlToPath(pathname.slice(base.length));
    const index = path.posix.join(name, 'index.html');
    const file = mayServe && find(pathname.endsWith('/') ? index : name);
    if (file) return sendFile(request, response, file, isServed);
    // The page's relative URLs need the final slash.
    if (mayServe && find(index)) return redirect(301, `${pathname}/`);
    if (proxy(request, response)) return;

    const wantsPage = mayServe && asksForPage(request) && !isAssetPath(name);
    const page = wantsPage && find(`${name}.html`, `${name.split('/')[0]}.html`, 'index.html');
    if (page) sendFile(request, response, page, isServed);
    else response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
  };
}
