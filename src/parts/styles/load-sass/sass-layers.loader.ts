import type * as TraceMapping from '@jridgewell/trace-mapping';
import type * as Postcss from 'postcss';
import type { LoaderContext } from 'webpack';
import { importOf, isLayerStatement, parseSheet } from '../../../pipeline/styles/css-syntax.js';
import { NODE_MODULES } from '../../../support/files.js';
import { load } from '../../../support/load.js';
import { loaderError } from '../../../support/loader-error.js';

/** A rule or comment, and where it was written. */
interface Written {
  node: Postcss.ChildNode;
  source: string | null;
  line: number | null;
  column: number | null;
}

const isWrittenAfter = (one: Written, other: Written): boolean =>
  one.source === other.source && (one.line! - other.line! || one.column! - other.column!) > 0;

/** All that a sheet has before its first block. */
function headOf(root: Postcss.Root, map: TraceMapping.EncodedSourceMap): Written[] {
  const { TraceMap, originalPositionFor } = load<typeof TraceMapping>('@jridgewell/trace-mapping');
  const trace = new TraceMap(map);
  const firstBlock = root.nodes.findIndex((node) => 'nodes' in node && node.nodes);
  return root.nodes.slice(0, firstBlock < 0 ? undefined : firstBlock).map((node) => {
    const { line, column } = node.source!.start!;
    return { node, ...originalPositionFor(trace, { line, column: column - 1 }) };
  });
}

/** Puts what follows the imports back before those that its own file has later. */
function inSourceOrder(head: Written[]): Written[] {
  const ordered = head.slice(0, head.findLastIndex(({ node }) => importOf(node)) + 1);
  let place = ordered.length;
  // From the last, so that no statement passes another.
  for (const written of head.slice(ordered.length).toReversed()) {
    const later = ordered.findIndex((other) => importOf(other.node) && isWrittenAfter(other, written));
    if (later >= 0) place = Math.min(place, later);
    ordered.splice(place, 0, written);
  }
  return ordered;
}

/** A statement that another file's import has passed, where that import is the first to declare its layer. */
function passedStatement(head: Written[]): Postcss.ChildNode | undefined {
  const declared = new Set<string>();
  const declaringFiles: Written['source'][] = [];
  for (const { node, source } of head) {
    const layer = importOf(node)?.layer;
    if (layer !== undefined && !declared.has(layer)) declaringFiles.push(source);
    if (!isLayerStatement(node)) continue;
    if (declaringFiles.some((file) => file !== source)) return node;
    for (const name of (node as Postcss.AtRule).params.split(',')) declared.add(name.trim());
  }
  return undefined;
}

/**
 * Sass moves a CSS `@import` to the top, above an `@layer` statement too, and so changes the order of the layers. The
 * source map tells where each stood in its file, though not in which order two files ran.
 */
export default function sassLayersLoader(
  this: LoaderContext<unknown>,
  css: string,
  map?: TraceMapping.EncodedSourceMap,
): void {
  const root = map && css.includes('@import') && css.includes('@layer') && parseSheet(css);
  if (!root) return this.callback(null, css, map as never);
  const head = inSourceOrder(headOf(root, map));
  const passed = !NODE_MODULES.test(this.resourcePath) && passedStatement(head);
  if (passed) {
    const cause = `Sass moves a CSS @import of another file above "${String(passed)}", so its layer comes first.`;
    this.emitWarning(loaderError(`loadSass(): ${cause}\nWrite the statement and the import in one file.`));
  }
  // The space between rules stays where it is, so that the source map holds for all that follows.
  const spaces = root.nodes.slice(0, head.length).map(({ raws }) => raws.before);
  head.forEach(({ node }, index) => {
    node.raws.before = spaces[index];
    root.nodes[index] = node;
  });
  this.callback(null, String(root), map as never);
}
