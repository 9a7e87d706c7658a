// As esbuild undoes nesting, an `&` in parentheses gets only a part of its parent. It loses the last combinator, so
// `a > b { :not(&) {} }` becomes `:not(a b)`. For browsers without `:is()`, it loses all of a list but its first selector.
import type * as Postcss from 'postcss';
import type SelectorParser from 'postcss-selector-parser';
import { attempt } from '../../support/errors.js';
import { load } from '../../support/load.js';
import { isAnonymousLayer } from './css-syntax.js';

const parse = (selector: string): SelectorParser.Root | undefined =>
  attempt(() => load<typeof SelectorParser>('postcss-selector-parser')().astSync(selector));

/** Each `&` of a selector. */
function parentReferences(selector: string): SelectorParser.Nesting[] {
  const found: SelectorParser.Nesting[] = [];
  parse(selector)?.walkNesting((node) => void found.push(node));
  return found;
}

const isInScope = ({ parent }: Postcss.Node): boolean =>
  Boolean(
    parent && ((parent.type === 'atrule' && /^scope$/i.test((parent as Postcss.AtRule).name)) || isInScope(parent)),
  );

/** The blocks around a node, from the inside, up to the outermost rule that its `&` depends on. */
function blocksAround({ parent }: Postcss.Node): (Postcss.Rule | Postcss.AtRule)[] {
  const block = parent as Postcss.Root | Postcss.ChildNode;
  if (block.type === 'rule') return [block, ...blocksAround(block)];
  const outer = block.type === 'atrule' ? blocksAround(block) : [];
  return outer.length > 0 ? [block as Postcss.AtRule, ...outer] : [];
}

/** Moves all else that a block holds into copies of the block, before and after it. */
function leaveAlone(node: Postcss.ChildNode, block: Postcss.Rule | Postcss.AtRule): void {
  const index = block.index(node);
  const [before, after] = [block.nodes!.slice(0, index), block.nodes!.slice(index + 1)];
  if (before.length > 0) block.cloneBefore({ nodes: [] }).append(before);
  if (after.length > 0) block.cloneAfter({ nodes: [] }).append(after);
}

/** Turns `a { @layer { … } }` inside out, so that `a` can be split. A copy of an anonymous layer would be another layer. */
function liftLayer(layer: Postcss.AtRule): void {
  const blocks = blocksAround(layer);
  blocks.forEach((block, index) => leaveAlone(blocks[index - 1] ?? layer, block));
  for (const rule of blocks.filter(({ type }) => type === 'rule')) {
    layer.append(rule.clone({ nodes: [] }).append([...layer.nodes!]));
    rule.replaceWith([...rule.nodes!]);
  }
}

/** A rule's selectors as one `:is()`, which is what `&` means below it. */
function asOneSelector(rule: Postcss.Rule): string {
  const isNested = blocksAround(rule).length > 0;
  const isRelative = (selector: string): boolean => /^[>+~]/.test(selector) || parentReferences(selector).length === 0;
  return `:is(${rule.selectors.map((selector) => (isNested && isRelative(selector) ? `& ${selector}` : selector)).join(', ')})`;
}

/** True for a rule with a selector list, or with a combinator other than the space. */
function canLosePart(block: Postcss.ChildNode): block is Postcss.Rule {
  if (block.type !== 'rule') return false;
  const [first, second] = parse(block.selector)?.nodes ?? [];
  return Boolean(second || first?.some((node) => node.type === 'combinator' && /^[>+~]$/.test(node.value)));
}

/**
 * Gives each rule with an `&` in parentheses parents of its own, which are one `:is()` each. Other rules keep theirs,
 * so that old browsers still read them. Gives false where no rule needs that.
 */
export function wrapParents(root: Postcss.Root): boolean {
  const rules: Postcss.Rule[] = [];
  root.walkRules(/\([^]*&/, (rule) => {
    // esbuild leaves the inside of a scope as it is.
    if (isInScope(rule)) return;
    const isInParentheses = parentReferences(rule.selector).some(({ parent }) => parent!.parent!.type === 'pseudo');
    if (isInParentheses && blocksAround(rule).some(canLosePart)) rules.push(rule);
  });
  for (const rule of rules) {
    for (const layer of blocksAround(rule).filter(isAnonymousLayer).toReversed()) liftLayer(layer as Postcss.AtRule);
    const blocks = blocksAround(rule);
    blocks.forEach((block, index) => {
      leaveAlone(blocks[index - 1] ?? rule, block);
      if (canLosePart(block)) block.selector = asOneSelector(block);
    });
  }
  return rules.length > 0;
}
