import fs from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { messageOf } from '../../../support/errors.js';
import { besideModule } from '../../../support/files.js';
import { type Handler, asksForPage, urlOf } from '../../../support/http.js';
import type { Mocks } from './files.js';
import { panelData } from './panel-data.js';
import { findRoute, respond } from './respond.js';
import { type Choice, fromQuery, toQuery } from './states.js';

const PANEL_FILE = /^\/__mock\/(panel|panel-style|panel-drag)(?:\.client)?\.js$/;

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): true {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(body);
  return true;
}

/** Answers mocked routes and serves the panel; everything else goes on. */
export function mockMiddleware(
  cookieName: string,
  readMocks: () => Promise<Mocks>,
  report: (message: string) => void,
): Handler {
  const choiceOf = (request: IncomingMessage, response: ServerResponse): Choice => {
    const { pathname, searchParams } = urlOf(request);
    // In an API request, "mock" may be a parameter of the app's own.
    const mayChoose = pathname === '/__mock/states' || asksForPage(request);
    const linked = mayChoose ? fromQuery(searchParams) : undefined;
    if (linked) response.appendHeader('set-cookie', `${cookieName}=${toQuery(linked)}; Path=/; SameSite=Lax`);
    const cookie = request.headers.cookie?.split(/;\s*/).find((pair) => pair.startsWith(`${cookieName}=`)) ?? '';
    return linked ?? fromQuery(new URLSearchParams(cookie.slice(cookieName.length + 1))) ?? { off: false, states: [] };
  };

  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<boolean> => {
    const { pathname } = urlOf(request);
    const script = PANEL_FILE.exec(pathname)?.[1];
    if (script)
      return send(
        response,
        200,
        'text/javascript',
        fs.readFileSync(besideModule(import.meta.url, `./${script}.client.js`)),
      );

    const choice = choiceOf(request, response);
    const mocks = await readMocks();
    if (pathname === '/__mock/states')
      return send(response, 200, 'application/json', JSON.stringify(panelData(mocks, choice)));
    const match = choice.off ? undefined : findRoute(mocks.routes, request, choice);
    if (!match) return false;

    const fail = (error: string): true => send(response, 500, 'application/json', JSON.stringify({ error }));
    const broken = mocks.errors.get(match.route.file);
    if (broken) return fail(broken);
    try {
      await respond(match, choice, request, response);
      return true;
    } catch (error) {
      const message = `mockApi(): ${match.route.file}: ${match.route.route} failed: ${messageOf(error)}`;
      report(message);
      return fail(message);
    }
  };
  return (request, response, next) => void handle(request, response).then((answered) => answered || next(), next);
}
