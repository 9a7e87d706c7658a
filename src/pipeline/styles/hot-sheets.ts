import type { Compilation, WebpackPluginInstance } from 'webpack';
import { toUrlPath } from '../../support/escape.js';
import { besideModule, digest } from '../../support/files.js';
import { assetPlugin, emit, plugin } from '../../support/plugin.js';
import { STAGE } from '../output/stages.js';
import type { SheetChange } from './hot-sheets.client.js';
import { STYLE_SHEET } from './style-sheets.js';

const NAME = 'HotSheetsPlugin';

/**
 * Tells the page which sheets a hot update has changed. mini-css-extract-plugin misses a style that is added or moved,
 * and no bundler takes away the sheet of a chunk that is gone or has lost its last style.
 */
export function hotSheetsPlugin(): WebpackPluginInstance {
  /** By the id of a chunk, the last sheet that it had. One that is gone has no content. */
  const known = new Map<unknown, { url: string; content?: string }>();
  let hash: string | undefined;
  let sheets = new Map<unknown, string | undefined>();

  const changesOf = (compilation: Compilation): SheetChange[] => {
    const previous = sheets;
    sheets = new Map(
      [...compilation.chunks].map(({ id, files }) => [id, [...files].find((name) => STYLE_SHEET.test(name))]),
    );
    return [...new Set([...known.keys(), ...sheets.keys()])].flatMap((id): SheetChange[] => {
      const [before, file] = [known.get(id), sheets.get(id)];
      const url = file ? toUrlPath(file) : before?.url;
      const content = file && digest(compilation.getAsset(file)!.source.buffer());
      if (url) known.set(id, { url, content });
      if (file && previous.has(id) && !previous.get(id)) return [{ to: url }];
      return before && before.content !== content ? [{ from: before.url, to: file && url }] : [];
    });
  };

  return plugin(NAME, (compiler) => {
    const client = besideModule(import.meta.url, './hot-sheets.client.js');
    new compiler.webpack.EntryPlugin(compiler.context, client, { name: undefined }).apply(compiler);
    assetPlugin(NAME, STAGE.check, (compilation) => {
      if (compilation.hash === hash) return;
      const changes = JSON.stringify(changesOf(compilation));
      if (hash)
        emit(compilation, `sheets.${compilation.hash}.hot-update.json`, changes, { hotModuleReplacement: true });
      hash = compilation.hash;
    }).apply(compiler);
  });
}
