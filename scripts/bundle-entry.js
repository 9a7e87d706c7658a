// Joins the modules of the main entry into one file, which Node imports several times faster than a hundred.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const folder = path.resolve(import.meta.dirname, '../dist/src');
const entry = path.join(folder, 'index.js');

/** Loaders stay files of their own, and a module must still find those beside its original place. */
const keepOwnUrl = {
  name: 'keep-own-url',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path: file }) => {
      const place = JSON.stringify(`./${path.relative(folder, file).replaceAll('\\', '/')}`);
      const url = `new URL(${place}, import.meta.url).href`;
      return { contents: fs.readFileSync(file, 'utf8').replace(/(?<=\()import\.meta\.url\b/g, url) };
    });
  },
};

await build({
  entryPoints: [entry],
  outfile: entry,
  allowOverwrite: true,
  absWorkingDir: path.dirname(folder),
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  external: ['webpack-fragments/*'],
  charset: 'utf8',
  plugins: [keepOwnUrl],
});
