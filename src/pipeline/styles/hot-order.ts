import type { Build } from '../../core/build.js';
import { isWeb } from '../../project/platform.js';
import { besideModule } from '../../support/files.js';
import { plugin } from '../../support/plugin.js';
import { isHot } from '../server/server.js';
import { isExtracting } from './style-chain.js';

const NAME = 'HotStyleOrderPlugin';

/** Keeps injected styles in the order of their imports across hot updates, unless the user places the tags. */
export function keepOrderWhenHot(build: Build): void {
  const isPlacedByUser = build
    .optionsOf('loadCss')
    .some(({ styleLoaderOptions }) => ['insert', 'injectType'].some((key) => key in Object(styleLoaderOptions)));
  if (!isHot(build) || !isWeb(build) || isExtracting(build) || isPlacedByUser) return;
  build.addPlugin(
    plugin(NAME, (compiler) => {
      const { DefinePlugin, EntryPlugin } = compiler.webpack;
      const client = besideModule(import.meta.url, './hot-order.client.js');
      new EntryPlugin(build.root, client, { name: undefined }).apply(compiler);
      // The name gets its default after the plugins are applied.
      compiler.hooks.afterEnvironment.tap(NAME, () =>
        new DefinePlugin({ fragmentsUniqueName: JSON.stringify(compiler.options.output.uniqueName) }).apply(compiler),
      );
    }),
  );
}
