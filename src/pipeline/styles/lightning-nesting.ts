// Keeps Lightning CSS away from the nesting that it misreads.
import type * as Lightning from 'lightningcss';
import type { AtRule, Root } from 'postcss';
import { load } from '../../support/load.js';
import { parseValue } from './css-syntax.js';
import { isInRule } from './nested-declarations.js';
import { type CssJob, transformCss } from './transform-css.js';

/** The options that say which syntax Lightning CSS lowers. */
export type FeatureOptions = Pick<Lightning.TransformOptions<never>, 'targets' | 'include' | 'exclude'>;

/** True where Lightning CSS would undo nesting, for these browsers and with the user's options. */
function lowersNesting({ browsers, overrides = {} }: CssJob): boolean {
  const { transform, browserslistToTargets } = load<typeof Lightning>('lightningcss');
  const { targets = browserslistToTargets(browsers), include = 0, exclude = 0 } = overrides as FeatureOptions;
  const { code } = transform({ filename: '', code: Buffer.from('a { & b { top: 0 } }'), targets, include, exclude });
  return !code.toString().includes('&');
}

/**
 * Lightning CSS pastes a grandparent's selector in where it needs `:is()`: `p { &.a { .b& {} } }` becomes `.bp.a`.
 * So esbuild undoes the nesting first, and with no browsers to serve it changes nothing else.
 */
export async function undoNesting(job: CssJob, root: Root): Promise<CssJob | undefined> {
  const hasNestedRule = root.walkRules((rule) => (isInRule(rule) ? false : undefined)) === false;
  if (!hasNestedRule || !lowersNesting(job)) return undefined;
  const overrides = { supported: { nesting: false } };
  const { css, map, problem } = await transformCss({ ...job, browsers: [], minify: false, overrides });
  return problem ? undefined : { ...job, css, inputSourceMap: map };
}

/** The `@scope` rules of a sheet. */
export function scopesOf(root: Root): AtRule[] {
  const scopes: AtRule[] = [];
  root.walkAtRules(/^scope$/i, (scope) => void scopes.push(scope));
  return scopes;
}

/** True for a scope that Lightning CSS changes for any browser: one inside a rule, or with an `&` in its limits. */
export function isMisreadScope(scope: AtRule): boolean {
  let namesParent = false;
  parseValue(scope.params).walk(({ type, value }) => void (namesParent ||= type === 'word' && value.includes('&')));
  return namesParent || isInRule(scope);
}
