import type { Build } from '../../../core/build.js';
import { warn } from '../../../core/warn.js';
import { restartOnChange } from '../../../pipeline/server/restart.js';
import { ambientEnums } from '../../../project/ambient-enums.js';
import { tsconfigOf } from '../../../project/tsconfig.js';
import { mapValues } from '../../../support/data.js';
import { relativePath } from '../../../support/files.js';
import { toCode } from '../../../support/to-code.js';

/** Writes the values of global `const enum`s into the code, as tsc does. */
export function inlineAmbientEnums(build: Build): void {
  const tsconfig = tsconfigOf(build);
  if (!tsconfig) return;
  const { values, files, unparsed, unknown } = ambientEnums(tsconfig);
  if (files.length === 0) return;
  for (const file of unparsed) {
    warn(
      build,
      `${relativePath(build.root, file)} cannot be parsed, so a global const enum in it has no values at run time.`,
      'Run tsc to see the syntax error, or list the file under "exclude" in tsconfig.json.',
    );
  }
  for (const { names, file } of unknown) {
    warn(
      build,
      `The const enum ${names.join('.')} of ${relativePath(build.root, file)} has no values at run time, as a member names something that is not a global const enum.`,
      'Write the value itself, or move the enum to a .ts file and import it.',
    );
  }
  // Without parentheses, `a-Sign.Minus` would become `a--1`.
  const code = mapValues(values, (value) => `(${toCode(value)})`);
  build.addPlugin(new build.compiler.webpack.DefinePlugin(code as Record<string, string>));
  restartOnChange(build, files);
}
