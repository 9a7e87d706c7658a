import type * as Swc from '@swc/core';
import type { PreprocessorGroup } from 'svelte/compiler';
import type { LoaderContext } from 'webpack';
import { FILE_TYPES } from '../../../pipeline/rules/file-types.js';
import { STOPPED_EXECUTOR } from '../../../pipeline/styles/stopped-executor.js';
import { besideModule } from '../../../support/files.js';
import { load } from '../../../support/load.js';
import { tryParseSource } from '../../../support/source-syntax.js';
import { type SyntaxNode, findNodes } from '../../../support/syntax.js';

/** The extension under which each language of a `<style>` reaches its part. */
const EXTENSIONS: Record<string, string> = { stylus: 'styl', postcss: 'css', pcss: 'css' };

/** Strips types, and transpiles nothing else. An import may be used by the markup alone, so none is dropped. */
export function withoutTypes(code: string, filename: string): { code: string; map?: string } {
  const jsc = {
    parser: { syntax: 'typescript' },
    target: 'esnext',
    transform: { verbatimModuleSyntax: true },
    preserveAllComments: true,
  } as const;
  return load<typeof Swc>('@swc/core').transformSync(code, {
    filename,
    swcrc: false,
    configFile: false,
    sourceMaps: true,
    jsc,
  });
}

/** True where a script has TypeScript that is more than types. */
function emitsCode(script: string): boolean {
  const tree = /\b(enum|namespace|module|constructor)\b/.test(script) && tryParseSource(script, 'script.ts');
  const emits = ({ type }: SyntaxNode): boolean =>
    /^Ts(EnumDeclaration|ModuleDeclaration|ParameterProperty)$/.test(type);
  return Boolean(tree && findNodes(tree, emits).length > 0);
}

/** The request for a piece of a component, which rules take for a file with another extension. */
export function pieceRequest(loader: LoaderContext<unknown>, extension: string, pieceLoader: string): string {
  return loader.utils.contextify(
    loader.context,
    `${loader.resourcePath}.${extension}!=!${pieceLoader}!${loader.resourcePath}`,
  );
}

/** Makes a component's script and style plain, for Svelte's compiler. */
export function preprocessorFor(loader: LoaderContext<unknown>, parts: string[]): PreprocessorGroup {
  return {
    // Svelte strips plain types itself, and then reports exact places.
    script: ({ content, attributes }) =>
      attributes.lang === 'ts' && emitsCode(content) ? withoutTypes(content, loader.resourcePath) : undefined,
    async style({ content, attributes: { lang, ...attributes } }) {
      const extension = typeof lang === 'string' ? (EXTENSIONS[lang] ?? lang) : 'css';
      if (extension === 'css') return undefined;
      const part = Object.entries(FILE_TYPES).find(([, extensions]) => extensions.includes(extension))?.[0];
      if (!part || !parts.includes(part))
        throw new Error(`nothing handles <style lang="${lang}">.${part ? ` Add ${part}() to your config.` : ''}`);
      const source = `${besideModule(import.meta.url, './block.loader.js')}?${Buffer.from(content).toString('hex')}`;
      const exports = await loader
        .importModule<{ default?: unknown }>(pieceRequest(loader, `${extension}?preprocessed`, source))
        // The preprocessor's own error is reported for its module.
        .catch((error: Error) => (STOPPED_EXECUTOR.test(error.message) ? Promise.reject(error) : undefined));
      if (typeof exports?.default === 'string') return { code: exports.default, attributes };
      throw new Error(`its <style lang="${lang}"> cannot be compiled.`);
    },
  };
}
