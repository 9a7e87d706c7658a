import type { WebpackPluginInstance } from 'webpack';
import { addToEachRuntime, compilationPlugin } from '../../../support/plugin.js';

/**
 * When a hot update replaces the code that loads chunks, that code takes in again every chunk that the page ever got.
 * One that has been removed would put the old versions of its modules over the new ones, so it is taken off that list.
 */
export function forgetRemovedChunks(): WebpackPluginInstance {
  return compilationPlugin('RemovedChunksPlugin', (compilation) => {
    const { RuntimeGlobals, RuntimeModule } = compilation.compiler.webpack;
    const { globalObject, chunkLoadingGlobal } = compilation.outputOptions;
    const handlers = RuntimeGlobals.hmrDownloadUpdateHandlers;
    const code = `if (${handlers}) ${handlers}.removedChunks = function (chunkIds, removed) {
  var list = ${globalObject}[${JSON.stringify(chunkLoadingGlobal)}] || [];
  for (var i = list.length; i--; ) if (removed.indexOf(list[i][0][0]) >= 0) list.splice(i, 1);
};`;
    addToEachRuntime(compilation, {
      name: 'removed chunks',
      stage: RuntimeModule.STAGE_ATTACH,
      needs: [RuntimeGlobals.requireScope],
      code,
    });
  });
}
