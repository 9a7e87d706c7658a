import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type * as TraceMapping from '@jridgewell/trace-mapping';
import type { Build } from '../../../core/build.js';
import { onConnect } from '../../../pipeline/server/server.js';
import { isData } from '../../../support/data.js';
import { whyNot } from '../../../support/errors.js';
import { PACKAGE_ROOT, isInside, relativePath } from '../../../support/files.js';
import type { ServerSetup } from '../../../support/http.js';
import { load } from '../../../support/load.js';
import type { AddEndpoint } from './endpoints.js';
import { type FindMap, servedMaps } from './served-maps.js';

interface Frame {
  /** The file, line and column. */
  place: string;
  /** The line's text, where a map has it. */
  code?: string;
  isUsers: boolean;
}

const MAX_FRAMES = 5;

/** The position at the end of a stack frame: `at f (URL:1:2)` in Chromium, and `f@URL:1:2` in Firefox and Safari. */
const FRAME = /(?:^\s+at (?:async )?|\(|@)((?:https?|webpack(?:-internal)?):\/\/\S+):(\d+):(\d+)\)?$/;

/** Text from a page must not move the cursor, set the terminal's title or reverse the order of letters. */
function withoutControls(text: string): string {
  return stripVTControlCharacters(text).replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, '');
}

function framesOf(stack: string, findMap: (url: string) => string | undefined, root: string): Frame[] {
  const { TraceMap, originalPositionFor, sourceContentFor } = load<typeof TraceMapping>('@jridgewell/trace-mapping');
  const maps = new Map<string, TraceMapping.TraceMap | undefined>();
  const mapOf = (url: string): TraceMapping.TraceMap | undefined => {
    const json = !maps.has(url) && findMap(url);
    if (json !== false) maps.set(url, json ? new TraceMap(json) : undefined);
    return maps.get(url);
  };
  return stack.split('\n', 100).flatMap((text): Frame[] => {
    const [, url, line, column] = FRAME.exec(text.slice(-2000)) ?? [];
    if (!url) return [];
    const map = mapOf(url);
    const position = { line: Math.max(1, Number(line)), column: Math.max(0, Number(column) - 1) };
    const found = map && originalPositionFor(map, position);
    if (!found?.source) return [{ place: `${url}:${line}:${column}`, isUsers: false }];
    const name = found.source.replace(/^webpack:\/\/(@[^/]+\/)?[^/]*\//, '').replace(/\?.*/, '');
    // Resolving the map's URLs has swallowed any "../", which its list of sources still has.
    const written = map!.sources[map!.resolvedSources.indexOf(found.source)] ?? '';
    const file = path.resolve(root, /\/(\.\.\/[^?]*)/.exec(written)?.[1] ?? name);
    const isBundlers = /^(webpack|rspack)\//.test(name) || isInside(path.join(PACKAGE_ROOT, 'dist'), file);
    return [
      {
        // A "cheap" map knows only lines, and gives 0 for every column.
        place: `${relativePath(root, file)}:${found.line}${found.column ? `:${found.column + 1}` : ''}`,
        code: sourceContentFor(map!, found.source)?.split(/\r?\n/)[found.line - 1]?.trim().slice(0, 160),
        isUsers: !isBundlers && !/(^|\/)node_modules\//.test(name),
      },
    ];
  });
}

function format(json: string, findMap: FindMap, root: string): string | undefined {
  const report: unknown = JSON.parse(json);
  if (!isData(report) || report.type !== 'page-error') return undefined;
  const pageOpened = Date.now() - Number(report.pageAge);
  const all = framesOf(String(report.stack ?? ''), (url) => findMap(url, pageOpened), root);
  // Where a package has thrown, its frame stays on top of the user's.
  const frames = all.filter(({ isUsers }, index) => isUsers || index === 0).slice(0, MAX_FRAMES);
  const shown = frames.find(({ isUsers }) => isUsers);
  const lines = frames.flatMap((frame) => [
    `at ${frame.place}`,
    ...(frame === shown && frame.code ? [`  ${frame.code}`] : []),
  ]);
  const title = String(report.title).slice(0, 2000).split('\n', 20);
  // The indent keeps a page's text from passing for a line of the server's.
  return withoutControls(`[browser] ${[...title, ...lines].join('\n    ')}`);
}

/** Prints the errors that pages report, with their stack mapped to the sources. */
export function printPageErrors(build: Build, setup: ServerSetup, addEndpoint: AddEndpoint): void {
  const findMap = servedMaps(build, setup);
  const print = (json: unknown): void =>
    // Anything can arrive here, and other tools send their messages over the same socket.
    void whyNot(() => {
      const text = format(String(json), findMap, build.root);
      if (text) console.error(text);
    });
  addEndpoint('__errors', print);
  onConnect(setup.server, (client) => (client as Partial<NodeJS.EventEmitter>).on?.('message', print));
}
