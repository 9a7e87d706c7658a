// An import of a remote sheet must stand at the top of the output file. Bundlers move it there, but css-loader lowercases
// its layer, Rspack drops a bare "layer", and neither keeps the order of the layers that were declared before it.
// So it travels in its place, packed into the name of a layer, and is moved in the finished file.
import type * as Postcss from 'postcss';
import { digest } from '../../../support/files.js';
import { importOf, parseSheet, quote } from '../css-syntax.js';

const PREFIX = '_remote-import-';
const PACKED = new RegExp(String.raw`@layer\s+${PREFIX}([\da-f]+)\s*;`, 'g');

/** A `@layer` statement that carries an import. */
export function packImport(rule: string): string {
  return `@layer ${PREFIX}${Buffer.from(rule.replace(/\s*\n\s*/g, ' ')).toString('hex')};`;
}

const unpack = (data: string): string => Buffer.from(data, 'hex').toString();

/** A place that declares a layer. */
interface Declaration {
  name: string;
  /** The preludes of the `@media` and `@supports` rules around it. Where one fails, the layer is not declared there. */
  conditions: string[];
  isImport?: boolean;
}

/** The layers of a sheet, in the order in which it declares them. An anonymous one gets a name from `nextName`. */
function declarationsIn(
  container: Postcss.Container,
  nextName: () => string,
  prefix = '',
  conditions: string[] = [],
): Declaration[] {
  return (container.nodes ?? []).flatMap((node): Declaration | Declaration[] => {
    if (node.type === 'rule') return declarationsIn(node, nextName, prefix, conditions);
    if (node.type !== 'atrule') return [];
    if (!/^layer$/i.test(node.name)) {
      const own = /^(media|supports)$/i.test(node.name) ? [`@${node.name} ${node.params}`] : [];
      return declarationsIn(node, nextName, prefix, [...conditions, ...own]);
    }
    if (node.params.startsWith(PREFIX)) {
      const { layer, supports, media } = importOf(parseSheet(unpack(node.params.slice(PREFIX.length)))!.first!)!;
      const own = [supports && `@supports (${supports})`, media && `@media ${media}`].flatMap((text) => text || []);
      return layer ? { name: layer, conditions: own, isImport: true } : [];
    }
    if (!node.params) Object.assign(node, { params: nextName(), raws: { ...node.raws, afterName: ' ' } });
    const names = node.params.split(',').map((name) => prefix + name.trim());
    return [
      ...names.map((name) => ({ name, conditions })),
      ...declarationsIn(node, nextName, `${names[0]}.`, conditions),
    ];
  });
}

/** The declarations that must stay ahead of the imports. */
function declarationsToMove(all: Declaration[]): Declaration[] {
  const certain = new Set<string>();
  const isNew = ({ name, conditions }: Declaration): unknown =>
    !certain.has(name) && (conditions[0] || certain.add(name));
  // At the top, an import is the first to declare its layer, even if it was not before.
  const firsts = all.filter((declaration) => isNew(declaration) || declaration.isImport);
  // A remote sheet may declare layers inside, too. For that mere chance, only what a plain statement can say is moved.
  const plain = [...firsts, undefined].findIndex((declaration) => declaration?.conditions.length !== 0);
  const ahead = firsts.slice(0, Math.max(plain, firsts.findLastIndex(({ isImport }) => isImport) + 1));
  return ahead.slice(0, ahead.findLastIndex(({ isImport }) => !isImport) + 1);
}

/** A rule that declares layers, and is valid before an import. Conditions there need a sheet of their own. */
function declaringRule(declarations: Declaration[]): string {
  if (declarations.every(({ conditions }) => conditions.length === 0))
    return `@layer ${declarations.map(({ name }) => name).join(', ')};`;
  const rules = declarations.map(({ name, conditions }) =>
    conditions.reduceRight((inner, condition) => `${condition}{${inner}}`, `@layer ${name};`),
  );
  return `@import url(${quote(`data:text/css;charset=utf-8,${encodeURIComponent(rules.join(''))}`)});`;
}

/** The rule that keeps the order of layers, and the part of a sheet up to its last import as it must then read. */
function keepLayerOrder(head: string): [rule: string, head: string] {
  const root = /@layer/i.test(head.replace(PACKED, '')) && parseSheet(head);
  if (!root) return ['', head];
  let count = 0;
  const sheetName = digest(head).slice(0, 8);
  const moved = declarationsToMove(declarationsIn(root, () => `_${sheetName}-${count++}`));
  return moved.length > 0 ? [declaringRule(moved), String(root)] : ['', head];
}

/**
 * Of two imports of one URL, esbuild turns the first into a `@layer` statement, after which no import is valid. A fragment
 * tells them apart, and the browser fetches the same file.
 */
function withDistinctUrls(rules: string[]): string[] {
  const counts = new Map<string, number>();
  return rules.map((rule) =>
    rule.replace(/(?<=^@import url\(")(\\.|[^"\\])*/, (url) => {
      const count = counts.get(url) ?? 0;
      counts.set(url, count + 1);
      return count > 0 && !url.startsWith('data:') ? `${url}#${count}` : url;
    }),
  );
}

/** Moves the packed imports of a finished sheet to its top. Each line keeps its number. */
export function unpackImports(css: string): string {
  const packed = css.includes(PREFIX) ? [...css.matchAll(PACKED)] : [];
  const last = packed.at(-1);
  if (!last) return css;
  const end = last.index + last[0].length;
  const [order, head] = keepLayerOrder(css.slice(0, end));
  const imports = withDistinctUrls([...new Set(packed.map(([, data]) => unpack(data!)))]).join('');
  return (
    head.replace(PACKED, '').replace(/^(@charset "[^"]*";)?/, (charset) => charset + order + imports) + css.slice(end)
  );
}
