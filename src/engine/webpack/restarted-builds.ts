import type { Compilation } from 'webpack';
import type { Build } from '../../core/build.js';

const NAME = 'RestartedBuildsPlugin';
/** The name under which html-webpack-plugin starts to compile its templates. */
const TEMPLATES_TAP = 'PersistentChildCompilerSingletonPlugin';

type Start = (compilation: Compilation, done: () => void) => void;

/**
 * From 5.114.3, webpack may drop a rebuild after `make` and start it over, as when a file imports one more name from a
 * barrel. html-webpack-plugin still waits for the dropped one, and fails every later build. So in a rebuild, it starts
 * only when the modules are final.
 */
export function keepPagesRebuilding({ compiler, shared }: Build): void {
  shared(NAME, () => {
    const postpone =
      (start: Start): Start =>
      (compilation, done) => {
        if (!compiler.modifiedFiles) return start(compilation, done);
        compilation.hooks.finishModules.tapAsync(NAME, (_, finished) => start(compilation, finished));
        done();
      };
    compiler.hooks.make.intercept({
      register: (tap) => (tap.name === TEMPLATES_TAP ? { ...tap, fn: postpone(tap.fn as Start) } : tap),
    });
  });
}
