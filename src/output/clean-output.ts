import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { globMatcher } from '../assets/copy-plugin.js';
import { entryFiles } from '../base/entry.js';
import { foundation } from '../base/foundation.js';
import { plugin } from '../base/plugin.js';
import type { Build } from '../core/build.js';
import { toArray } from '../core/data.js';
import { findUp, isInside, realPath, toPosix } from '../core/files.js';
import { definePart } from '../core/part.js';
import { object, oneOrMany, pattern, text } from '../core/schema.js';
import { openLedger } from './output-ledger.js';

const NAME = 'CleanOutputPlugin';
const SOURCE_FOLDERS = ['src', 'public', 'mock', 'node_modules', '.git'];

function refusal(
  build: Build,
  cause: string,
  fix = 'Set output.path to a folder that only the build writes to, such as dist.',
): Error {
  return build.error(`refusing to clean ${build.compiler.outputPath}: ${cause}. Nothing was written or deleted.`, fix);
}

function checkFolder(build: Build, allowOutside: boolean): void {
  const output = realPath(build.compiler.outputPath);
  const root = realPath(build.root);
  const project = path.dirname(findUp(root, ['package.json']) ?? path.join(root, 'package.json'));
  if (isInside(output, root))
    throw refusal(build, output === root ? 'it is the project folder' : 'it holds the project');
  const sources = [...SOURCE_FOLDERS.map((name) => path.join(root, name)), ...entryFiles(build)].filter((file) =>
    fs.existsSync(file),
  );
  const held = sources.find((source) => isInside(output, realPath(source)));
  if (held) throw refusal(build, `it holds the project's sources (${path.relative(root, held)})`);
  if (isInside(realPath(path.join(root, 'src')), output)) throw refusal(build, "it lies among the project's sources");
  if (!allowOutside && !isInside(project, output)) {
    throw refusal(
      build,
      `it lies outside the project (${output})`,
      'If that is meant, write cleanOutput({ allowOutside: true }).',
    );
  }
}

/** Tests a path in the output against `keep`. What lies in a kept folder is kept. */
function keepMatcher(keep: (string | RegExp)[]): (file: string) => boolean {
  const names = keep.filter((item) => typeof item === 'string').map((name) => toPosix(name).replace(/^\.?\/|\/$/g, ''));
  const matchesGlob = globMatcher(names);
  const isKept = (file: string): boolean =>
    file !== '.' && (names.includes(file) || matchesGlob(file) || isKept(path.posix.dirname(file)));
  return (file) => isKept(file) || keep.some((item) => item instanceof RegExp && file.search(item) >= 0);
}

/** Deletes from the output folder what the build no longer writes, once the build has succeeded. */
export const cleanOutput = definePart({
  name: 'cleanOutput',
  options: object({
    /** Names, globs and regular expressions of what must stay, relative to the output folder. @example ['CNAME', 'reports/**', /\.pdf$/] */
    keep: v.optional(oneOrMany(v.union([text, pattern]))),
    /** Lists what would go, and deletes nothing. @example true */
    dry: v.optional(v.boolean(), false),
    /** Allows an output folder outside the project. @example true */
    allowOutside: v.optional(v.boolean(), false),
  }),
  uses: [foundation],
  settle({ keep, dry, allowOutside }, build) {
    // The dev server writes to memory, and a user's own "clean" is theirs.
    if (build.serving || build.config.output.clean !== undefined) return;
    const isKept = keepMatcher(toArray(keep));
    let foreign = new Set<string>();
    build.setDefault('optimization.emitOnErrors', false);
    build.setDefault('output.clean', {
      dry,
      keep: (file: string) => isKept(toPosix(file)) || foreign.has(path.join(build.compiler.outputPath, file)),
    });
    build.addPlugin(
      plugin(NAME, (compiler) => {
        let exchange: ReturnType<typeof openLedger>;
        compiler.hooks.initialize.tap(NAME, () => {
          checkFolder(build, allowOutside);
          exchange = openLedger(build);
        });
        compiler.hooks.emit.tap({ name: NAME, stage: -100 }, (compilation) => {
          // Only now is every source known, such as a folder of components that an entry imports.
          const output = realPath(compiler.outputPath);
          const sources = [...compilation.modules].flatMap((module) => module.nameForCondition() ?? []);
          const copied = [...compilation.assetsInfo.values()].flatMap(({ sourceFilename }) =>
            sourceFilename ? path.join(build.root, sourceFilename) : [],
          );
          const source = [...sources, ...copied].find((file) => file.startsWith(output + path.sep));
          if (source) throw refusal(build, `it holds the project's sources (${path.relative(build.root, source)})`);
          foreign = exchange(compilation);
        });
      }),
    );
  },
});
