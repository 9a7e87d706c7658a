// For browsers without `:is()`, esbuild repeats a nested rule for each selector of its parent's list. An `&` in
// parentheses then stands for the first selector every time: `a, b { :where(& > *) {} }` never reaches the children of `b`.
import type * as Postcss from 'postcss';
import type SelectorParser from 'postcss-selector-parser';
import { attempt } from '../../support/errors.js';
import { load } from '../../support/load.js';
import { isAnonymousLayer } from './css-syntax.js';

/** Each `&` of a selector. */
function parentReferences(selector: string): SelectorParser.Nesting[] {
  const found: SelectorParser.Nesting[] = [];
  const parser = load<typeof SelectorParser>('postcss-selector-parser')();
  attempt(() => parser.astSync(selector))?.walkNesting((node) => void found.push(node));
  return found;
}

/** The blocks around a node, from the inside, up to the outermost rule that its `&` depends on. */
function blocksAround({ parent }: Postcss.Node): (Postcss.Rule | Postcss.AtRule)[] {
  const block = parent as Postcss.Root | Postcss.ChildNode;
  if (block.type === 'rule') return [block, ...blocksAround(block)];
  const outer = block.type === 'atrule' && !/^scope$/i.test(block.name) ? blocksAround(block) : [];
  return outer.length > 0 ? [block as Postcss.AtRule, ...outer] : [];
}

/** Moves all else that a block holds into copies of the block, before and after it. */
function leaveAlone(node: Postcss.ChildNode, block: Postcss.Rule | Postcss.AtRule): void {
  const index = block.index(node);
  const [before, after] = [block.nodes!.slice(0, index), block.nodes!.slice(index + 1)];
  if (before.length > 0) block.cloneBefore({ nodes: [] }).append(before);
  if (after.length > 0) block.cloneAfter({ nodes: [] }).append(after);
}

/** A rule's selector list as one selector, which is what `&` means below it. */
function asOneSelector(rule: Postcss.Rule): string {
  const isNested = blocksAround(rule).length > 0;
  const isRelative = (selector: string): boolean => /^[>+~]/.test(selector) || parentReferences(selector).length === 0;
  return `:is(${rule.selectors.map((selector) => (isNested && isRelative(selector) ? `& ${selector}` : selector)).join(', ')})`;
}

const isList = (block: Postcss.ChildNode): block is Postcss.Rule => block.type === 'rule' && block.selectors.length > 1;

/**
 * Gives each rule with an `&` in parentheses parents of its own, which have one selector. Other rules keep theirs, so
 * that old browsers still read them. Gives false where no rule needs that.
 */
export function joinParentLists(root: Postcss.Root): boolean {
  const rules: Postcss.Rule[] = [];
  root.walkRules(/&/, (rule) => {
    if (!blocksAround(rule).some(isList)) return;
    if (parentReferences(rule.selector).some(({ parent }) => parent!.parent!.type === 'pseudo')) rules.push(rule);
  });
  for (const rule of rules) {
    const blocks = blocksAround(rule);
    // A copy of an anonymous layer would be another layer, so there the rule's neighbours get the `:is()` too.
    const canSplit = !blocks.some(isAnonymousLayer);
    blocks.forEach((block, index) => {
      if (canSplit) leaveAlone(blocks[index - 1] ?? rule, block);
      if (isList(block)) block.selector = asOneSelector(block);
    });
  }
  return rules.length > 0;
}
