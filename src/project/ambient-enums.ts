// tsc writes the value of a `const enum` into the code that uses it. SWC and Babel see one file at a time, and leave the
// name of a global one in place, though nothing defines it at run time.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import type * as Swc from '@swc/core';
import type * as GetTsconfig from 'get-tsconfig';
import { type Data, getIn } from '../support/data.js';
import { attempt } from '../support/errors.js';
import { isFile, isFolder } from '../support/files.js';
import { load } from '../support/load.js';
import { tryParseSource } from '../support/source-syntax.js';
import type { SyntaxNode } from '../support/syntax.js';
import { readText } from '../support/text.js';
import type { Tsconfig } from './tsconfig.js';

const DECLARATION_FILE = /\.d\.[cm]?ts$/i;

/** A `const enum` that every file can use. */
interface AmbientEnum {
  file: string;
  /** The namespaces around it, and then its own name. */
  names: string[];
  /** The source of its members. */
  members: string;
}

/** What a project's declaration files give. */
interface AmbientEnums {
  /** Each member by its whole name. */
  values: Record<string, string | number>;
  /** The files that have such enums, or may have. */
  files: string[];
  /** The files with a syntax error. */
  unparsed: string[];
  /** The enums whose values depend on something else than such enums. */
  unknown: AmbientEnum[];
}

function declarationsBelow(folder: string, excluded: string[]): string[] {
  // Like tsc, it passes over a folder that it may not read, such as a container's database.
  return (attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []).flatMap((entry) => {
    if (!entry.isDirectory()) return DECLARATION_FILE.test(entry.name) ? path.join(folder, entry.name) : [];
    const inner = path.join(folder, entry.name);
    return /^\.|^node_modules$/.test(entry.name) || excluded.includes(inner) ? [] : declarationsBelow(inner, excluded);
  });
}

/** The declaration files in the places that a tsconfig names. Its patterns may yet leave some out. */
function declarationsNear({ file, scope }: Tsconfig): string[] {
  const absolute = (pattern: string): string => path.resolve(path.dirname(file), pattern.replace(/[^/]*[*?].*/, ''));
  const excluded = (scope.exclude ?? []).map((pattern) => path.resolve(path.dirname(file), pattern));
  const places = new Set([...(scope.files ?? []), ...(scope.include ?? (scope.files ? [] : ['.']))].map(absolute));
  const found = [...places].flatMap((place) => (isFolder(place) ? declarationsBelow(place, excluded) : place));
  return [...new Set(found)].filter((name) => DECLARATION_FILE.test(name) && isFile(name));
}

/** The global `const enum`s of a file, or `undefined` if it has a syntax error. */
function enumsIn(file: string, text: string): AmbientEnum[] | undefined {
  const below = (node: SyntaxNode | undefined, names: string[]): AmbientEnum[] => {
    if (node?.type === 'ExportDeclaration') return below(node.declaration, names);
    if (node?.type === 'TsModuleBlock') return node.body.flatMap((inner: SyntaxNode) => below(inner, names));
    if (node?.id?.type !== 'Identifier') return [];
    if (node.type !== 'TsEnumDeclaration') return below(node.body, node.global ? [] : [...names, node.id.value]);
    const members = node.members.map(({ start, end }: SyntaxNode) => text.slice(start, end)).join();
    return node.isConst ? [{ file, names: [...names, node.id.value], members }] : [];
  };
  // SWC wants a value for `export const a: string` even here. The copy that it parses has the offsets of the text.
  const parsable = text.replace(/(?<=\bexport\s+)const(?=\s+(?!enum\s)[^\s/])/g, 'let  ');
  const statements: SyntaxNode[] | undefined = tryParseSource(parsable, file)?.body;
  if (!statements) return undefined;
  const isModule = /\.[cm]ts$/i.test(file) || statements.some(({ type }) => /^(Ts)?(Import|Export)/.test(type));
  return statements.filter((node) => node.global || !isModule).flatMap((node) => below(node, []));
}

/** Runs one enum's definition. Gives false where it needs another that has not run yet. */
function define({ names, members }: AmbientEnum, globals: Data): boolean {
  const namespace = names.slice(0, -1).join('.');
  const own = `enum ${names.at(-1)} { ${members} }`;
  try {
    const { code } = load<typeof Swc>('@swc/core').transformSync(
      namespace ? `namespace ${namespace} { export ${own} }` : own,
      { swcrc: false, isModule: false, jsc: { parser: { syntax: 'typescript' }, target: 'es5' } },
    );
    // An enum may name another of its namespace without the prefix.
    const scopes = names.slice(0, -1).map((_, index) => `with (this.${names.slice(0, index + 1).join('?.')} ?? {})`);
    vm.runInNewContext(`${scopes.join(' ')} { ${code} }`, globals);
    return true;
  } catch {
    return false;
  }
}

/** Reads the global `const enum`s of a project's declaration files. */
export function ambientEnums(tsconfig: Tsconfig): AmbientEnums {
  const { createFilesMatcher } = load<typeof GetTsconfig>('get-tsconfig');
  const enums: AmbientEnum[] = [];
  const unparsed: string[] = [];
  for (const file of declarationsNear(tsconfig)) {
    // No build needs these files, so one in an old encoding must not stop it.
    const text = attempt(() => readText(file)) ?? attempt(() => fs.readFileSync(file, 'utf8')) ?? '';
    if (!/\benum\s/.test(text) || !createFilesMatcher({ path: tsconfig.file, config: tsconfig.scope })(file)) continue;
    const found = enumsIn(file, text);
    if (found) enums.push(...found);
    else unparsed.push(file);
  }
  const globals: Data = {};
  let unknown = enums;
  for (let before = Infinity; unknown.length < before;) {
    before = unknown.length;
    unknown = unknown.filter((one) => !define(one, globals));
  }
  const members = enums.flatMap(({ names }) =>
    Object.entries(getIn(globals, names) ?? {})
      .filter(([key]) => String(Number(key)) !== key)
      .map(([key, value]) => [[...names, key].join('.'), value]),
  );
  const files = [...new Set(enums.map(({ file }) => file)), ...unparsed];
  return { values: Object.fromEntries(members), files, unparsed, unknown };
}
