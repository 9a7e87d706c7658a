// Generated libraries: importing each format, from each bundler, gives what Node gives for the source.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { library } from 'webpack-fragments/presets';
import { project } from '../support/index.js';
import { BUNDLERS, built, fuzz, keep } from './harness.js';
import { generateLibrary } from './libraries/generate.js';

const EXTENSIONS = { esm: 'mjs', cjs: 'cjs', umd: 'umd.js' };

async function observe(app, loads) {
  const script = path.join(import.meta.dirname, 'libraries/observe.js');
  const { code, stdout, stderr } = await app.node(['--no-warnings', script, JSON.stringify(loads)], { WORD: 'late' });
  return code === 0 ? stdout.split('\n') : [`fails: ${/^\w*Error.*\n.*/m.exec(stderr)?.[0] ?? stderr}`];
}

fuzz('a library does what its source does', 5, async (dice) => {
  const { files, entries } = generateLibrary(dice);
  const app = project(files);
  const entry = Object.fromEntries(entries.map((item) => [item.name, `./${item.path}`]));
  const order = dice.shuffle(entries);
  const mode = dice.pick(['production', 'production', 'development']);
  const preserved = dice.chance(0.35) ? { preserveModules: true } : {};
  const minimize = dice.chance(0.15);

  // Everything runs from another folder than it was built in, which shows a path of the build in the output.
  const moved = (...names) => app.path('moved', ...names);
  fs.cpSync(app.path('src'), moved('src'), { recursive: true });
  const byOf = (item, format) => (format === 'cjs' && item.isCommonJs ? 'require' : 'import');

  for (const format of ['esm', 'cjs']) {
    const expected = await observe(
      app,
      order.map((item) => ({ file: moved(item.path), by: byOf(item, format) })),
    );
    expect(expected[0], 'Node runs the source').toMatch(/^on loading/);
    for (const engine of Object.keys(BUNDLERS)) {
      const label = `${engine} ${format} ${mode} ${JSON.stringify({ ...preserved, minimize })}`;
      const config = { mode, entry, optimization: { minimize } };
      const { errors, warnings, folder, stop } = await built(
        engine,
        app,
        library({ format, report: false, ...preserved }),
        config,
      );
      await stop();
      // The build says that this format may not do what the source does.
      if (warnings.some((warning) => warning.includes('through a cycle of imports'))) continue;
      const output = moved(`${engine}-${format}`);
      if (errors.length === 0) fs.renameSync(folder, output);
      const fileOf = ({ name }) => path.join(output, `${name}.${EXTENSIONS[format]}`);
      const firstLineOf = (item) => fs.readFileSync(fileOf(item), 'utf8').split('\n')[0].replaceAll('"', "'");
      // A script with 'use client' that is bundled into a file without it is rightly warned of.
      const problems = [...errors, ...warnings.filter((warning) => !warning.includes("'use client' of"))];
      if (errors.length === 0) {
        const buried = order.filter((item) => item.firstLine && item.firstLine !== firstLineOf(item));
        const seen = await observe(
          app,
          order.map((item) => ({ file: fileOf(item), by: format === 'esm' ? 'import' : 'require' })),
        );
        const index = expected.findIndex((line, at) => line !== seen[at]);
        problems.push(...buried.map(({ name, firstLine }) => `${name} does not begin with ${firstLine}`));
        if (index >= 0) problems.push(`source: ${expected[index]}`, `output: ${seen[index]}`);
      }
      expect.soft(problems, `${label} ${problems.length > 0 ? keep(app, 'library') : ''}`).toEqual([]);
    }
  }
});
