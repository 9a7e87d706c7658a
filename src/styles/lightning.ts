import type * as Lightning from 'lightningcss';
import { load } from '../core/load.js';

/**
 * Lightning CSS 1.33 changes what these do: it drops `filter` and `backdrop-filter` where the -webkit- form follows,
 * and folds `translate`, `rotate` and `scale` into `transform` or loses them. Under a name that it does not know,
 * a declaration passes through untouched.
 */
const MISHANDLED = /(?<=[{;\s]|\*\/)(?:translate|rotate|scale|-webkit-(?:backdrop-)?filter)(?=\s*:)/gi;
/** The safe order, in which Lightning CSS may manage the prefix. */
const STANDARD_FOLLOWS = /^-webkit-([\w-]+)\s*:([^;{}]*);\s*\1\s*:\2\s*[;}]/;
/** A hack for old Internet Explorer, such as `*zoom: 1`, which would otherwise count as an error. */
const STAR_HACK = /(?<=[{;]\s*|\*\/\s*)\*(?=[a-z-]+\s*:[^{};]*[;}])/gi;
/** Syntax of CSS modules, Vue and newer browsers, which passes through as it is. */
const HARMLESS = /^Unknown at rule|is not recognized as a valid pseudo/;
const MASKED = /(?<=translat|rotat|scal|filte)ǂ/gi;

// The mask replaces the last letter, so that source maps keep their columns.
function mask(css: string): string {
  return css
    .replace(STAR_HACK, 'ǁ')
    .replace(MISHANDLED, (name, offset: number) =>
      STANDARD_FOLLOWS.test(css.slice(offset, offset + 400)) ? name : `${name.slice(0, -1)}ǂ`,
    );
}

function unmask(css: string): string {
  return css
    .replace(/ǁ(?=[a-z-]+:)/gi, '*')
    .replace(MASKED, (_, offset: number) => (/e/i.test(css[offset - 1]!) ? 'r' : 'e'));
}

/** What `transformCss` takes. */
export interface CssJob {
  filename: string;
  css: string;
  browsers: string[];
  minify: boolean;
  sourceMap: boolean;
  inputSourceMap?: string;
  overrides?: object;
}

const targetsByList = new WeakMap<string[], Lightning.Targets>();

/** Adds prefixes and lowers syntax for the browser targets, without changing what the page looks like, or says why it cannot. */
export function transformCss({
  css,
  browsers,
  overrides,
  ...job
}: CssJob): { css: string; map?: string } | { problem: string } {
  const { transform, browserslistToTargets, Features } = load<typeof Lightning>('lightningcss');
  if (!targetsByList.has(browsers)) targetsByList.set(browsers, browserslistToTargets(browsers));
  const { code, map, warnings } = transform({
    ...job,
    code: Buffer.from(mask(css)),
    targets: targetsByList.get(browsers),
    errorRecovery: true,
    // Lowering these two changes their meaning in browsers that have them.
    exclude: Features.LightDark | Features.DirSelector,
    ...overrides,
  });
  // In recovering from an error, Lightning CSS also drops the valid declarations before it, which a browser keeps.
  const problem = warnings.find(({ message }) => !HARMLESS.test(message));
  if (problem) return { problem: `line ${problem.loc.line} is not valid CSS (${problem.message})` };
  return { css: unmask(code.toString()), map: map?.toString() };
}
