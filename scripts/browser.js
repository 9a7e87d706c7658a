// Finds and starts the browser for tests and benchmarks.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

export function findBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  return [
    process.env.CHROME_PATH,
    ...(process.env.PATH ?? '').split(path.delimiter).flatMap((folder) => names.map((name) => path.join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    path.join(process.env.PROGRAMFILES ?? '', 'Google/Chrome/Application/chrome.exe'),
    chromium.executablePath(),
  ].find((file) => file && fs.existsSync(file));
}

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic'] });
}
