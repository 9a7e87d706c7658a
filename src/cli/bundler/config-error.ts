import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { nodesOf } from '../../project/config-syntax.js';
import { codeFrame } from '../../support/code-frame.js';
import { messageOf, nearestName, whyNot } from '../../support/errors.js';
import { NODE_MODULES, PACKAGE_ROOT, isFile, isInside, relativePath } from '../../support/files.js';
import { load } from '../../support/load.js';
import { readText } from '../../support/text.js';
import { ENTRIES } from '../../support/user-module.js';

/** A position in a stack trace or a parser's message: a path or URL, perhaps a query, and a line. */
const POSITION = /(file:\/\/\/|(?<=^|[\s(])(?:[a-z]:[\\/]|\/))([^\n?]*?\.[cm]?[jt]s)(?:\?\S*?)?:(\d+)/gim;

/** The first position that lies in the user's files. */
function positionOf(trace: string): { file: string; line: number } | undefined {
  return [...trace.matchAll(POSITION)]
    .map(([, start, rest, line]) => ({
      file: start!.startsWith('file:') ? fileURLToPath(start! + rest) : start! + rest,
      line: Number(line),
    }))
    .find(({ file }) => !NODE_MODULES.test(file) && !isInside(path.join(PACKAGE_ROOT, 'dist'), file) && isFile(file));
}

/** Explains an import of a function that this package does not export, which each TypeScript loader words differently. */
function explainMissingExport(file: string, text: string): string | undefined {
  const exportsOf = (entry: string): string[] => Object.keys(load<object>(entry));
  const [name] = (nodesOf(file, text) ?? []).flatMap(({ node, around: [parent] }) => {
    if (node.type !== 'ImportSpecifier' || !ENTRIES.includes(parent!.source.value)) return [];
    const imported: string = (node.imported ?? node.local).value;
    // The names of types begin with a capital.
    return /^[a-z]/.test(imported) && !exportsOf(parent!.source.value).includes(imported) ? imported : [];
  });
  if (!name) return undefined;
  const nearest = nearestName(name, ENTRIES.flatMap(exportsOf));
  const home = ENTRIES.find((entry) => exportsOf(entry).includes(nearest ?? ''));
  if (nearest === name) return `Import "${name}" from '${home}'.`;
  return `webpack-fragments has no export "${name}".${nearest ? ` Did you mean "${nearest}", from '${home}'?` : ''}`;
}

/** What went wrong in loading a config: the place in the user's files, the message, and that line of code. */
export function describeConfigError(error: unknown, config: string): string {
  // Sucrase writes a position in a form of its own.
  const message = stripVTControlCharacters(messageOf(error)).replace(
    /^Error transforming (.*?): (.*) \((\d+:\d+)\)$/,
    '$2\n $1:$3',
  );
  const position = positionOf(`${message}\n${(error as Error | undefined)?.stack}`);
  const cause = message
    .replace(/\nRequire stack:[^]*/, '')
    .replace(/^Transform failed with \d+ errors?:\n.*?: ERROR: |^ParseError: /, '')
    .replace(/\s*\n \S.*:\d+:\d+$/, '');
  const place = relativePath(process.cwd(), position?.file ?? config);
  if (!position || whyNot(() => readText(position.file))) return `ERROR in ${place}\n${cause}`;
  const text = readText(position.file);
  const advice =
    error instanceof TypeError || error instanceof SyntaxError ? explainMissingExport(position.file, text) : undefined;
  return `ERROR in ${place}:${position.line}\n${advice ?? cause}\n\n${codeFrame(text, position.line)}`;
}
