// Builds the library and serves an example with it: npm start [-- <example>] [webpack flags]
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

await import('./build.js');

const root = path.resolve(import.meta.dirname, '..');
// The examples import the package by its name, as a user's project does.
const link = path.join(root, 'examples/node_modules/webpack-fragments');
fs.mkdirSync(path.dirname(link), { recursive: true });
fs.rmSync(link, { force: true });
fs.symlinkSync(root, link, 'junction');

const args = process.argv.slice(2);
const example = args[0] && !args[0].startsWith('-') ? args.shift() : 'react';
const cwd = path.join(root, 'examples', example);
const config = fs.existsSync(path.join(cwd, 'webpack.dev.ts')) ? ['--config', 'webpack.dev.ts'] : [];
const server = spawn(
  process.execPath,
  [path.join(root, 'node_modules/webpack/bin/webpack.js'), 'serve', ...config, ...args],
  { cwd, stdio: 'inherit' },
);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));
server.on('exit', (code) => process.exit(code ?? 0));
