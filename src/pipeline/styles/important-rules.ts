// Lightning CSS drops a rule where a later one has its selector and properties, even if only the first is `!important`.
// While it runs, each such rule holds a custom property that no other has.
import { parseSheet } from './css-syntax.js';
import { type CssJob, withSheet } from './transform-css.js';

const MARK = 'webpack-fragments-important-';

/** Sets each rule with an `!important` declaration apart from all others. */
export function markImportantRules(job: CssJob): CssJob {
  const root = /important/i.test(job.css) && parseSheet(job.css, job.filename);
  if (!root) return job;
  let count = 0;
  root.walkDecls((declaration) => {
    if (!declaration.important) return;
    // On the same line, so that a message has the line of the source.
    declaration.cloneAfter({ prop: `--${MARK}${count++}`, value: '0', important: false, raws: { before: '' } });
  });
  return withSheet(job, root);
}

/** Takes the marks out again. */
export function unmarkImportantRules(job: CssJob): CssJob {
  const root = job.css.includes(MARK) && parseSheet(job.css, job.filename);
  if (!root) return job;
  root.walkDecls(new RegExp(MARK), (declaration) => void declaration.remove());
  return withSheet(job, root);
}
