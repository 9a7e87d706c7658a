// Packs the package once, before any test runs: some versions of npm rebuild dist when they pack.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function pack({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'fragments-pack-'));
  execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, { stdio: 'pipe' });
  provide('tarball', path.join(folder, fs.readdirSync(folder)[0]));
  return () => fs.rmSync(folder, { recursive: true });
}
