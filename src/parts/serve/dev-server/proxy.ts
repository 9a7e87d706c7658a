import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import * as v from 'valibot';
import { callback, object, passThrough } from '../../../core/schema.js';
import { isSameOrigin } from '../../../pipeline/server/request-guard.js';
import { escapeRegExp } from '../../../support/data.js';
import { asksForPage } from '../../../support/http.js';
import { isHmrPath } from './hmr-path.js';

const target = v.pipe(v.string(), v.regex(/^(https?|wss?):\/\/\S+$/, 'must be a URL such as "http://localhost:3000".'));

const byPath = v.record(
  v.pipe(v.string(), v.startsWith('/', 'must be a path that begins with "/".')),
  v.union([
    target,
    object({
      target,
      rewrite: v.optional(v.union([v.string(), callback<(path: string) => string>()])),
      ws: v.optional(v.boolean()),
      proxyOptions: passThrough,
    }),
  ]),
);

/** From the start of a path to the back end that answers it, or one back end for all that is not the app's. */
export const proxySchema = v.union([target, byPath]);

function explainFailure(backEnd: string) {
  return (error: NodeJS.ErrnoException, request: IncomingMessage, response: ServerResponse | Socket): void => {
    const message = `devServer(): the back end at ${backEnd} is down or not reachable (${error.code ?? error.message}), so ${request.method} ${request.url} has no answer.\nStart it, or correct "proxy".`;
    console.error(message);
    if (!('writeHead' in response) || response.headersSent) return void response.destroy();
    response
      .writeHead(502, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' })
      .end(message);
  };
}

/** True unless a request is for a page or for the dev server itself. The build's files never reach the proxy. */
function isForBackEnd(pathname: string, request: IncomingMessage): boolean {
  if (isHmrPath(pathname) || /^\/(_rspack|__mock)\/|\.hot-update\./.test(pathname)) return false;
  return request.method !== 'GET' || !asksForPage(request);
}

function catchAllProxy(backEnd: string): object {
  // The app's requests must pass the back end's CSRF check, and those of other origins must not.
  const setOrigin = (outgoing: ClientRequest, request: IncomingMessage): void => {
    if (request.headers.origin && isSameOrigin(request))
      outgoing.setHeader('origin', new URL(backEnd.replace(/^ws/, 'http')).origin);
  };
  const onError = explainFailure(backEnd);
  return {
    context: isForBackEnd,
    target: backEnd,
    changeOrigin: true,
    ws: true,
    secure: false,
    onError,
    onProxyReq: setOrigin,
    onProxyReqWs: setOrigin,
    on: { error: onError, proxyReq: setOrigin, proxyReqWs: setOrigin },
  };
}

/** The `proxy` list of webpack-dev-server. Longer paths come first, as the first match wins. */
export function toProxyList(proxies: v.InferOutput<typeof proxySchema>): object[] {
  if (typeof proxies === 'string') return [catchAllProxy(proxies)];
  return Object.entries(proxies)
    .toSorted(([a], [b]) => b.length - a.length)
    .map(([path, value]) => {
      const { target: backEnd, rewrite, ws, proxyOptions } = typeof value === 'string' ? { target: value } : value;
      const prefix = new RegExp(`^${escapeRegExp(path)}`);
      const replacePrefix = (url: string): string => url.replace(prefix, () => rewrite as string).replace(/^\/*/, '/');
      const onError = explainFailure(backEnd);
      const passesSockets = ws ?? backEnd.startsWith('ws');
      // Rspack's server would hand its HMR socket to the proxy as well.
      const exceptHmr = (pathname: string): boolean => pathname.startsWith(path) && !isHmrPath(pathname);
      return {
        context: passesSockets && /^\/w?$/.test(path) ? exceptHmr : [path],
        target: backEnd,
        changeOrigin: true,
        ws: passesSockets,
        ...(rewrite !== undefined && { pathRewrite: typeof rewrite === 'string' ? replacePrefix : rewrite }),
        // webpack-dev-server 5 reads the first, and 6 the second.
        onError,
        on: { error: onError },
        ...proxyOptions,
      };
    });
}
