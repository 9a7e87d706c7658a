import fs from 'node:fs';
import type * as Parse5 from 'parse5';
import { whyNot } from '../../support/errors.js';
import { load } from '../../support/load.js';

type Element = Parse5.DefaultTreeAdapterTypes.Element;

const NOT_DRAWN = /^(defs|desc|metadata|style|title)$/;

const childrenOf = ({ childNodes }: Parse5.DefaultTreeAdapterTypes.ParentNode): Element[] =>
  childNodes.filter((node) => 'tagName' in node);

const hasParts = (element: Element): boolean =>
  /^(symbol|view)$/.test(element.tagName) || childrenOf(element).some(hasParts);

const hasId = (element: Element): boolean =>
  element.attrs.some(({ name }) => name === 'id') || childrenOf(element).some(hasId);

/** The root of an SVG file. It is parsed only where its text has what is looked for. */
function rootOf(file: string, hint: RegExp): Element | undefined {
  let text = '';
  // Only the tags count, which are ASCII, in UTF-16 too. The bundler reports a file that cannot be read.
  whyNot(() => (text = fs.readFileSync(file, 'latin1').replaceAll('\0', '')));
  return hint.test(text) ? childrenOf(load<typeof Parse5>('parse5').parseFragment(text))[0] : undefined;
}

/** True for an SVG whose parts are used by a fragment: it has symbols or views, or draws nothing by itself. */
export function isSprite(file: string): boolean {
  const root = rootOf(file, /<(symbol|view|defs)\b/);
  return Boolean(root && (hasParts(root) || childrenOf(root).every(({ tagName }) => NOT_DRAWN.test(tagName))));
}

/** True for an SVG with anything that a fragment can name. */
export function hasNamedParts(file: string): boolean {
  const root = rootOf(file, /\bid\s*=/);
  return Boolean(root && hasId(root));
}
