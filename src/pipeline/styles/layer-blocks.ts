// Lightning CSS joins the blocks of a layer, and so moves rules past a block of that layer inside `@media` or a rule.
// While it runs, each block has a name that no other has.
import type { AtRule } from 'postcss';
import { parseSheet } from './css-syntax.js';
import { type CssJob, withSheet } from './transform-css.js';

const MARK = '.webpack-fragments-block-';

/** Sets the blocks of each layer apart, in a sheet where joining them could change their order. */
export function markLayerBlocks(job: CssJob): CssJob {
  const root = /@layer/i.test(job.css) && parseSheet(job.css, job.filename);
  if (!root) return job;
  const blocks: AtRule[] = [];
  root.walkAtRules(/^layer$/i, (rule) => void (rule.nodes && rule.params && blocks.push(rule)));
  if (blocks.every(({ parent }) => parent === root)) return job;
  blocks.forEach((block, index) => (block.params += MARK + index));
  return withSheet(job, root);
}

/** Takes the marks out again. */
export function unmarkLayerBlocks(job: CssJob): CssJob {
  const root = job.css.includes(MARK) && parseSheet(job.css, job.filename);
  if (!root) return job;
  root.walkAtRules(
    'layer',
    (rule) => void (rule.params = rule.params.replaceAll(new RegExp(`\\${MARK}\\d+`, 'g'), '')),
  );
  return withSheet(job, root);
}
