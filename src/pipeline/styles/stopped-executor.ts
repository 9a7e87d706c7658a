import type { Build } from '../../core/build.js';
import { hintsOf } from '../messages/hints.js';

/**
 * CssExtractRspackPlugin runs a style through `importModule`. After an edit Rspack rebuilds such a module at a time
 * when its loaders cannot call `importModule` in turn, which is how ours reach a preprocessor.
 */
export const STOPPED_EXECUTOR = /Module executor stopped/;

/** Gives that failure its cause and its fix. */
export function explainStoppedExecutor(build: Build): void {
  const cause = 'while it watches, Rspack cannot run a preprocessor from within a style that css-loader extracts.';
  const fix = 'Start the build again. To be rid of this, leave extractCss() out of the config that watches.';
  hintsOf(build).push(({ text }) =>
    STOPPED_EXECUTOR.test(text) ? { text: build.error(cause, fix).message } : undefined,
  );
}
