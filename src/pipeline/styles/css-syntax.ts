import type * as Postcss from 'postcss';
import type ValueParser from 'postcss-value-parser';
import { load } from '../../support/load.js';

/** Parses a sheet. Gives `undefined` where PostCSS refuses it, as it does with some mistakes that browsers skip. */
export function parseSheet(css: string, file?: string): Postcss.Root | undefined {
  try {
    return load<typeof Postcss>('postcss').parse(css, { from: file, map: { prev: false } });
  } catch (error) {
    if ((error as Error).name === 'CssSyntaxError') return undefined;
    throw error;
  }
}

/** The text of an edited sheet, and its source map on top of the one that it came with. */
export function printSheet(
  root: Postcss.Root,
  file: string,
  map: { prev?: string | object } | false,
): { css: string; map?: string } {
  if (!map) return { css: root.toString() };
  const { Input } = load<typeof Postcss>('postcss');
  const { input } = root.source!;
  // PostCSS joins the two maps only where both name the sheet alike, and it spells a path in two ways.
  const name = 'edited-sheet';
  if (map.prev) input.map = Object.assign(new Input('', { map: { prev: map.prev } }).map, { file: name });
  const result = root.toResult({ to: file, map: { inline: false, annotation: false, absolute: true, from: name } });
  const { sources, sourcesContent, ...rest } = result.map.toJSON();
  const named = {
    sources: sources.map((source) => (source === name ? file : source)),
    sourcesContent: sources.map((source, index) => (source === name ? input.css : (sourcesContent?.[index] ?? null))),
  };
  return { css: result.css, map: JSON.stringify({ ...rest, ...named }) };
}

/** Parses the value of a declaration, or the prelude of an at-rule. */
export function parseValue(value: string): ValueParser.ParsedValue {
  return load<typeof ValueParser>('postcss-value-parser')(value);
}

/** The text of some nodes of a value. */
export function printValue(nodes: ValueParser.Node | ValueParser.Node[]): string {
  return load<typeof ValueParser>('postcss-value-parser').stringify(nodes);
}

/** A declaration's value with its comments, which PostCSS keeps apart. */
export function rawValue({ value, raws }: Postcss.Declaration): string {
  return raws.value?.value === value ? raws.value.raw : value;
}

/** The text that a string, URL or identifier with backslash escapes means. */
export function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|(.))/gis, (_, code?: string, character = '') =>
    code ? String.fromCodePoint(Math.min(Number.parseInt(code, 16), 0x10_ff_ff)) : character,
  );
}

/** A text as a CSS string. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\a ')}"`;
}

/** True for a call of the function with this lower-case name. */
export function isCall(node: ValueParser.Node | undefined, name: string): node is ValueParser.FunctionNode {
  return node?.type === 'function' && node.value.toLowerCase() === name;
}

/** The URL in a string or a `url()`. */
export function urlOf(node: ValueParser.Node | undefined): string | undefined {
  if (node?.type === 'string') return unescapeCss(node.value);
  if (!isCall(node, 'url')) return undefined;
  return urlOf(node.nodes[0]) ?? unescapeCss(printValue(node.nodes).trim());
}

/** A URL in a value. `start` and `end` are those of the whole `url()`, or of the string in an `image-set()`. */
export interface UrlToken {
  url: string;
  start: number;
  end: number;
  /** True after a `webpackIgnore` comment. */
  isIgnored: boolean;
}

/** Matches the text of the comment that keeps the bundler off a URL. */
export const IGNORE_COMMENT = /(webpack|rspack)Ignore:\s*true/;

function urlsIn(nodes: ValueParser.Node[], takesStrings = false): UrlToken[] {
  return nodes.flatMap((node, index) => {
    const url = node.type === 'string' && !takesStrings ? undefined : urlOf(node);
    if (url === undefined) return node.type === 'function' ? urlsIn(node.nodes, /image-set$/i.test(node.value)) : [];
    const before = nodes.slice(0, index).findLast(({ type }) => type !== 'space');
    const isIgnored = before?.type === 'comment' && IGNORE_COMMENT.test(before.value);
    return { url, start: node.sourceIndex, end: node.sourceEndIndex, isIgnored };
  });
}

/** A value with the `text` of each URL replaced, where `replace` gives another. */
export function replaceUrlsIn(
  original: string,
  replace: (token: UrlToken & { text: string }) => string | undefined,
): string {
  let value = original;
  for (const token of urlsIn(parseValue(original).nodes).toReversed()) {
    const text = original.slice(token.start, token.end);
    value = value.slice(0, token.start) + (replace({ ...token, text }) ?? text) + value.slice(token.end);
  }
  return value;
}

/** Calls `replace` for each URL in a sheet's declarations. What it returns takes the place of the token's `text`. */
export function replaceUrls(
  root: Postcss.Root,
  replace: (token: UrlToken & { text: string }, declaration: Postcss.Declaration) => string | undefined,
): void {
  root.walkDecls((declaration) => {
    if (!/url\(|image-set\(/i.test(declaration.value)) return;
    const original = rawValue(declaration);
    const comments = [declaration.raws.between, declaration.prev()?.type === 'comment' && String(declaration.prev())];
    const isAllIgnored = IGNORE_COMMENT.test(comments.join(''));
    const value = replaceUrlsIn(original, (token) =>
      replace({ ...token, isIgnored: token.isIgnored || isAllIgnored }, declaration),
    );
    if (value !== original) declaration.value = value;
  });
}

/** An `@import` rule, in its parts. The layer of a bare `layer` is the empty string. */
export interface ImportRule {
  url: string;
  layer?: string;
  supports?: string;
  media?: string;
  isIgnored: boolean;
}

/** Reads an at-rule as an `@import`. Gives `undefined` for any other node, and for an import without a URL. */
export function importOf(rule: Postcss.ChildNode): ImportRule | undefined {
  if (rule.type !== 'atrule' || rule.name.toLowerCase() !== 'import' || rule.nodes) return undefined;
  const nodes = parseValue(rule.params).nodes.filter(({ type }) => type !== 'comment');
  const next = (): ValueParser.Node | undefined => {
    while (nodes[0]?.type === 'space') nodes.shift();
    return nodes[0];
  };
  const argumentOf = (name: string): string | undefined =>
    isCall(next(), name) ? printValue((nodes.shift() as ValueParser.FunctionNode).nodes).trim() : undefined;
  const url = urlOf(next());
  if (!url) return undefined;
  nodes.shift();
  const isAnonymous = next()?.type === 'word' && nodes[0]!.value.toLowerCase() === 'layer' && nodes.shift();
  const layer = isAnonymous ? '' : argumentOf('layer');
  const supports = argumentOf('supports');
  const comments = [rule.raws.afterName, rule.prev()?.type === 'comment' && String(rule.prev())].join('');
  return {
    url,
    layer,
    supports,
    media: printValue(nodes).trim() || undefined,
    isIgnored: IGNORE_COMMENT.test(comments),
  };
}

/** True for `@layer a, b;`, which only declares the order of layers. */
export function isLayerStatement(node: Postcss.ChildNode): boolean {
  return node.type === 'atrule' && node.name.toLowerCase() === 'layer' && !node.nodes;
}

/** True for `@layer { … }`. A copy of it would be another layer. */
export function isAnonymousLayer(node: Postcss.ChildNode): boolean {
  return node.type === 'atrule' && /^layer$/i.test(node.name) && !node.params;
}
