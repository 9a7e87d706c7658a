// Installs a browser for the tests where the machine has none.
import { spawnSync } from 'node:child_process';
import { findBrowser } from './browser.js';

const run = (command, ...args) => spawnSync(command, args, { stdio: 'inherit', timeout: 480_000 }).status === 0;
const withApt = () =>
  process.getuid?.() === 0 && run('apt-get', 'update', '-qq') && run('apt-get', 'install', '-y', '-qq', 'chromium');
const withPlaywright = () =>
  run(process.execPath, 'node_modules/playwright-core/cli.js', 'install', '--no-shell', 'chromium');

// As root, apt comes first: it also brings the libraries that a bare machine lacks.
if (!findBrowser() && !(withApt() && findBrowser())) withPlaywright();
if (!findBrowser()) {
  console.error('No Chrome or Chromium was found, and none could be installed. Install one, or set CHROME_PATH.');
  process.exit(1);
}
