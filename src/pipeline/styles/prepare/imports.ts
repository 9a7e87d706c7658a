// css-loader and the built-in CSS of both bundlers each get something wrong about @import with conditions or layers.
// So they see only plain imports. Conditions go into the imported file's query, and that file wraps itself in them.
import path from 'node:path';
import type * as Postcss from 'postcss';
import { digest, relativePath } from '../../../support/files.js';
import { load } from '../../../support/load.js';
import { STYLE_FILE } from '../../rules/file-types.js';
import { type ImportRule, importOf, isLayerStatement, quote } from '../css-syntax.js';
import { type Sheet, problemAt, warnAt, withQuery } from './context.js';
import { packImport } from './remote-imports.js';

/** What one `@import` demands. */
type Condition = Pick<ImportRule, 'layer' | 'supports' | 'media'>;

/** The query of a file that is imported with conditions. */
const CONDITIONS = 'css-conditions';
/** The query of a module that holds a single rule from the head of a file. */
const SINGLE_RULE = 'css-rule';
/** Matches both queries. */
export const PREPARED_QUERY = new RegExp(`[?&](${CONDITIONS}|${SINGLE_RULE})=`);

/** Only an import cycle nests conditions deeper than this. */
const MAX_DEPTH = 8;

/** Matches a URL that is not a file of the project. */
export const REMOTE_URL = /^(\/\/|(?!file:)[a-z][\w+.-]+:)/i;

const isLeftToBrowser = ({ url, isIgnored }: ImportRule): boolean => isIgnored || REMOTE_URL.test(url);

const encode = (key: string, text: string): string => `${key}=${Buffer.from(text).toString('base64url')}`;

function decode({ resourceQuery }: Sheet, key: string): string | undefined {
  const data = new URLSearchParams(resourceQuery).get(key);
  return data ? Buffer.from(data, 'base64url').toString() : undefined;
}

/** The content of a module that holds a single rule. */
export function singleRuleOf(sheet: Sheet): string | undefined {
  return decode(sheet, SINGLE_RULE);
}

/** The URL of a module that holds one rule. It is the file itself with a query, so that it meets the same loaders. */
function singleRuleUrl({ resourcePath, getOptions }: Sheet, rule: string): string {
  const self = `./${encodeURI(path.basename(resourcePath))}`;
  const query = encode(SINGLE_RULE, rule);
  const isComponent = getOptions().reader === 'built-in' && !STYLE_FILE.test(resourcePath);
  return `${isComponent ? `${self}.css?${query}!=!` : ''}${self}?${query}`;
}

/** The at-rules that apply some conditions, outermost first. */
function wrappersOf(conditions: Condition[]): [name: string, params: string][] {
  return conditions.flatMap(({ supports, media, layer }) =>
    Object.entries({ supports: supports && `(${supports})`, media, layer }).filter((pair): pair is [string, string] =>
      Boolean(pair[1]),
    ),
  );
}

function wrapText(css: string, conditions: Condition[]): string {
  return wrappersOf(conditions).reduceRight((inner, [name, params]) => `@${name} ${params} { ${inner} }`, css);
}

/** Wraps a sheet's rules, but not those that only work at the top. */
function wrapSheet(root: Postcss.Root, conditions: Condition[]): void {
  const isTopLevel = (node: Postcss.ChildNode): boolean =>
    (node.type === 'atrule' && /^(charset|import|namespace)$/i.test(node.name)) ||
    (node.type === 'rule' && /^:(import\(|export$)/.test(node.selector));
  let nodes = root.nodes.filter((node) => !isTopLevel(node));
  for (const [name, params] of wrappersOf(conditions).toReversed())
    nodes = [load<typeof Postcss>('postcss').atRule({ name, params, nodes: [] }).append(nodes)];
  root.append(nodes);
}

/** One import of a remote sheet that has all the conditions of the imports that led to it. */
function remoteImport(node: Postcss.Node, url: string, conditions: Condition[]): string {
  const all = (key: keyof Condition): string[] => conditions.flatMap((condition) => condition[key] ?? []);
  const [media, ...otherMedia] = new Set(all('media'));
  if (otherMedia.length > 0) {
    throw problemAt(
      node,
      'is under two media queries, and an import of a remote sheet can have only one.',
      'Import that sheet from a file that is itself imported without a media query.',
    );
  }
  const layer = all('layer').join('.');
  const supports = all('supports').map((test) => `(${test})`);
  const parts = [layer && `layer(${layer})`, supports.length > 0 && `supports(${supports.join(' and ')})`, media];
  return `@import ${[`url(${quote(url)})`, ...parts.filter(Boolean)].join(' ')};`;
}

/** True for what may come before an `@import`. */
function isHead(node: Postcss.ChildNode): boolean {
  if (node.type === 'rule') return /^:(import\(|export$)/.test(node.selector);
  return node.type !== 'atrule' || !node.nodes;
}

/** A rule from the head of a file: an import of a file, or a text that must keep its place among those. */
interface HeadRule {
  node: Postcss.ChildNode;
  url?: string;
  text?: string;
}

function readHead(root: Postcss.Root, inherited: Condition[], sheet: Sheet): HeadRule[] {
  const { reader, destination } = sheet.getOptions();
  const lastImport = root.nodes.findLastIndex(importOf);
  const firstRule = root.nodes.findIndex((node) => !isHead(node));
  const isInHead = (index: number): boolean => firstRule < 0 || index < firstRule;

  return root.nodes.slice(0, lastImport + 1).flatMap((node, index): HeadRule | HeadRule[] => {
    if (isLayerStatement(node) && isInHead(index)) return { node, text: wrapText(`${String(node)};`, inherited) };
    const rule = importOf(node);
    if (!rule || rule.url.includes('!')) return [];
    if (!isInHead(index))
      warnAt(sheet, node, 'comes after other rules. A browser would skip it.', 'Move it to the top of its file.');

    // The files that one import brings share its anonymous layer, so that needs a name.
    const place = [relativePath(sheet.rootContext, sheet.resourcePath), sheet.resourceQuery, String(index)];
    const layer = rule.layer === '' ? `_${digest(...place).slice(0, 8)}` : rule.layer;
    const { url, supports, media } = rule;
    const conditions = (layer ?? supports ?? media) ? [...inherited, { layer, supports, media }] : inherited;
    if (conditions.length > MAX_DEPTH)
      throw problemAt(node, 'is part of a cycle of imports with conditions or layers.', 'Remove one of those imports.');
    if (!isLeftToBrowser(rule))
      return {
        node,
        url: conditions.length > 0 ? withQuery(url, encode(CONDITIONS, JSON.stringify(conditions))) : url,
      };

    const text = remoteImport(node, url, conditions);
    if (destination === 'file') return { node, text: packImport(text) };
    // In a <style> of its own it is right as it stands. The built-in CSS heeds the comment only in this place.
    const isKept = reader === 'built-in' || rule.isIgnored;
    return { node, text: isKept ? text.replace('@import', '$& /* webpackIgnore: true */') : text };
  });
}

/** Takes the imports of files out of a sheet, and applies its conditions. Gives the URLs that must load before it. */
export function takeImports(root: Postcss.Root, sheet: Sheet): string[] {
  const inherited = JSON.parse(decode(sheet, CONDITIONS) ?? '[]') as Condition[];
  const head = readHead(root, inherited, sheet);
  // What follows the last import of a file can stay, as it is then the head of the sheet.
  const moved = inherited.length > 0 ? head.length : head.findLastIndex(({ url }) => url) + 1;
  const staying = head.slice(moved).map(({ text }) => text);
  for (const { node } of head) node.remove();
  if (inherited.length > 0) wrapSheet(root, inherited);
  if (staying.length > 0) root.prepend(staying.join('\n'));
  return head.slice(0, moved).map(({ url, text }) => url ?? singleRuleUrl(sheet, text!));
}
