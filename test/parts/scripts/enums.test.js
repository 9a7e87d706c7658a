// Enums that a compiler cannot see, as it reads one file at a time. The expected values are those of tsc.
import { expect, test } from 'vitest';
import { buildCache, loadScripts, merge } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';
import { SAVED_AS, project } from '../../support/index.js';

const BASE = merge(common(), production());

const AMBIENT = {
  'tsconfig.json': { include: ['src', 'types/**/*.d.ts'], exclude: ['src/old'] },
  'types/a.d.ts': `declare const enum Sign { Minus = -1, Zero, Big = Flag.B << 2, 'é "' = '</script>' }
    declare namespace App.Ui { const enum Size { Small = 's' } const enum Alias { Tiny = Size.Small } }
    declare enum AtRunTime { A = 1 } declare module 'other' { const enum Flag { B = 7 } }`,
  'types/z.d.ts': `import 'other'; declare global { const enum Flag { A = 1, B = A << 1 } } declare const enum Flag { B = 8 }`,
  'src/latin.d.ts': Buffer.from('// Zoë\ndeclare const enum Latin { One = 1 }', 'latin1'),
  'src/values.d.ts': `export const version: string; declare global { const enum Beside { A = 'export const a' } }`,
  'src/old/a.d.ts': 'declare const enum Flag { B = 9 }',
  'src/index.ts': `Object.assign(window, { AtRunTime: { A: 'global' } }); const own = (Flag: any) => Flag.B;
    window.result = [5-Sign.Minus, Sign.Zero.toFixed(1), Sign.Big, Sign['é "'], App.Ui.Alias.Tiny, Flag['B'], own({ B: 'own' }), AtRunTime.A, Latin.One, Beside.A];`,
};

test.each(['swc', 'babel'])('a global const enum of a declaration file has its values, with %s', async (compiler) => {
  const page = await project(AMBIENT).run(BASE, loadScripts({ compiler }));
  expect(await page.result()).toEqual([6, '0.0', 8, '</script>', 's', 2, 'own', 'global', 1, 'export const a']);
});

test('a const enum whose values cannot be found gives a warning with its file, and the others have theirs', async () => {
  const app = project({
    'tsconfig.json': {},
    'src/broken.d.ts': 'declare const enum Broken {',
    'src/own.ts': 'export const enum Own { A = 1 }',
    'src/types.d.ts': `import { Own } from './own';
      declare global { const enum Borrowed { A = Own.A } const enum Fine { A = 2 } }`,
    'src/index.ts': 'window.result = Fine.A;',
  });
  const { warnings } = await app.build(BASE);
  expect(warnings.toSorted()).toEqual([
    expect.stringMatching(/const enum Borrowed of src\/types\.d\.ts has no values/),
    expect.stringMatching(/src\/broken\.d\.ts cannot be parsed/),
  ]);
  expect(await (await app.open()).result()).toBe(2);
});

test('a cached build sees the edit of such an enum, however its file is saved', async () => {
  const app = project({ 'tsconfig.json': {}, 'src/index.ts': 'window.result = Word.Own;' });
  for (const [name, save] of Object.entries(SAVED_AS)) {
    app.write({ 'src/types.d.ts': save(`declare const enum Word {\n  Own = "é ${name}",\n}\n`) });
    expect(await (await app.run(BASE, buildCache())).result()).toBe(`é ${name}`);
  }
});

test('decorator metadata gives an imported enum the type of its values', async () => {
  const app = project({
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    'src/types.ts': `export enum Count { A, B = -1.5 } export enum Word { A = 'a' } export enum Mixed { A, B = 'b' }
      export class Service {} export interface Shape {} export const Shape = { parse() {} };`,
    'src/index.ts': `import { Count, Word, Mixed, Service, Shape } from './types'; import * as all from './types';
      const found = (window.result = []); const mark: any = () => {};
      Reflect.metadata = (key, types) => () => { found.push([types].flat().map((type) => type === Service || type.name).join()); };
      class A { @mark a!: Count; @mark b!: all.Word; @mark c!: Word.A; }
      class B { @mark run(mixed: Mixed, service: Service, shape: Shape): Word {} }
      window.kept = [A, B];`,
  });
  const { warnings } = await app.build(BASE);
  expect([await (await app.open()).result(), warnings]).toEqual([
    ['Number', 'String', 'String', 'String', 'Object,true,Object', 'Function'],
    [],
  ]);
});
