import type { Build } from '../../../core/build.js';
import { restartOnChange } from '../../../pipeline/server/restart.js';
import { ambientEnums } from '../../../project/ambient-enums.js';
import { tsconfigOf } from '../../../project/tsconfig.js';
import { mapValues } from '../../../support/data.js';
import { toCode } from '../../../support/to-code.js';

/** Writes the values of global `const enum`s into the code, as tsc does. */
export function inlineAmbientEnums(build: Build): void {
  const tsconfig = tsconfigOf(build);
  if (!tsconfig) return;
  const { values, files } = ambientEnums(tsconfig);
  if (files.length === 0) return;
  // Without parentheses, `a-Sign.Minus` would become `a--1`.
  const code = mapValues(values, (value) => `(${toCode(value)})`);
  build.addPlugin(new build.compiler.webpack.DefinePlugin(code as Record<string, string>));
  restartOnChange(build, files);
}
