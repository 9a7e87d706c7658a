import fs from 'node:fs';
import path from 'node:path';
import { engineNamed } from '../../engine/engine-of.js';
import { withImports } from '../../project/fingerprint.js';
import { flagValues } from '../../support/command.js';
import { besideModule, isFile } from '../../support/files.js';
import { findPeers } from '../../support/peers.js';
import { supervise } from '../../support/supervise.js';
import { findTarget } from '../load-config.js';
import { runBundler } from './run-bundler.js';

/** The config, what it imports, and the JSON files that it reads. */
function filesOfConfig(file: string): string[] {
  const root = process.cwd();
  const isJson = isFile(file) && fs.readFileSync(file, 'utf8').includes('fromJson');
  const { contents, imported } = withImports(
    isJson ? [file, path.join(root, 'build.json')] : [file],
    path.join(root, 'src'),
  );
  return [...contents.keys()].filter((name) => imported.has(name) || /\.(json|[cm]?[jt]s)$/.test(name));
}

/** Runs the bundler with the given flags. A dev server or a watcher is restarted whenever its config changes. */
export async function startBundler(command: 'dev' | 'build', args: string[]): Promise<void> {
  const configs = flagValues('--config', '-c');
  const { file, engine } = findTarget({ config: configs[0], engine: flagValues('--engine')[0] });
  const { core, cli, server } = engineNamed(engine).packages;
  const cliFolder = findPeers(command, process.cwd(), [core, cli, ...(command === 'dev' ? [server] : [])])[1]!;
  const words = [
    command === 'dev' ? 'serve' : 'build',
    ...(configs.length > 0 ? [] : ['--config', file]),
    ...args.filter((word, index) => !/^--engine(=|$)/.test(word) && args[index - 1] !== '--engine'),
  ];
  if (command === 'build' && !args.some((word) => /^(--watch|-w)$/.test(word))) return runBundler(cliFolder, words);
  const files = configs.length > 0 ? configs.map((name) => path.resolve(name)) : [file];
  supervise([besideModule(import.meta.url, './supervised.js'), cliFolder, ...words], {
    starts: 0,
    files: () => files.flatMap(filesOfConfig),
  });
}
