import type * as Postcss from 'postcss';
import { load } from '../../support/load.js';
import { isAnonymousLayer } from './css-syntax.js';

/** Matches every sheet in which a declaration may follow a nested rule. */
export const LATE_DECLARATION = /\}[\s;]*(\/\*([^*]|\*+[^*/])*\*+\/[\s;]*)*[\w-]+\s*:[^{};]*[;}]/;

/** True for a node that has a style rule around it. */
export function isInRule({ parent }: Postcss.Node): boolean {
  return Boolean(parent && (parent.type === 'rule' || isInRule(parent)));
}

/**
 * Splits each rule where a declaration follows a nested rule: `a { @media … { … } top: 0 }` becomes two rules for `a`.
 * esbuild and Lightning CSS move such a declaration up when they undo the nesting, and it then loses to the nested rule.
 */
export function splitAtLateDeclarations(parent: Postcss.Container): void {
  parent.each((node) => {
    if (!('nodes' in node) || !node.nodes) return;
    const firstBlock = node.nodes.findIndex((child) => 'nodes' in child && child.nodes);
    const late = firstBlock < 0 ? -1 : node.nodes.findIndex(({ type }, index) => type === 'decl' && index > firstBlock);
    if (late >= 0 && (node.type === 'rule' || isInRule(node))) {
      const rest = node.nodes.slice(late);
      // A second anonymous layer would be another layer. `& { … }` would not do as a wrapper: it has the highest
      // specificity of a selector list, and matches no pseudo-element.
      if (isAnonymousLayer(node))
        node.append(load<typeof Postcss>('postcss').atRule({ name: 'media', params: 'all' }).append(rest));
      else node.cloneAfter({ nodes: [] }).append(rest);
    }
    splitAtLateDeclarations(node);
  });
}
