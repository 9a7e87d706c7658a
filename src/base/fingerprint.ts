import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT, digest, findFile, findUp, isFile, isInside, realPath } from '../core/files.js';
import { LOCK_FILES, ownVersion, requireFrom } from '../core/packages.js';
import { NODE_MODULES, SCRIPT_EXTENSIONS } from './file-types.js';

/** Any imported name, and any quoted relative path, which is how Babel and PostCSS configs name local plugins. */
const REFERENCE = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']|["'`](\.{1,2}\/[^"'`\n]+)["'`]/g;

function resolveReference(request: string, folder: string): string | undefined {
  if (request.startsWith('.')) {
    const stem = request.replace(/\.[cm]?js$/, '');
    const guesses = [...SCRIPT_EXTENSIONS, '.json'].flatMap((extension) => [
      stem + extension,
      `${request}/index${extension}`,
    ]);
    return findFile(folder, [request, ...guesses]);
  }
  try {
    const file = requireFrom(folder).resolve(request);
    // Installed packages are covered by the lock file, and this package by its version; linked ones are followed.
    const isCovered = !path.isAbsolute(file) || NODE_MODULES.test(file) || isInside(PACKAGE_ROOT, file);
    return isCovered ? undefined : file;
  } catch {
    return undefined;
  }
}

/** These files and those that they refer to, with their contents. A mere path to a file in `sources` is not followed. */
export function withImports(start: string[], sources?: string): Map<string, string> {
  const files = new Map(start.map((file) => [realPath(file), '']));
  // The loop also visits the files that it adds.
  for (const file of files.keys()) {
    const content = isFile(file) ? fs.readFileSync(file, 'utf8') : '';
    files.set(file, content);
    if (path.basename(file) === 'package.json') continue;
    for (const [, imported, quoted] of content.matchAll(REFERENCE)) {
      const found = resolveReference(imported ?? quoted!, path.dirname(file));
      const isFollowed = found && !(quoted && sources && isInside(sources, found));
      if (isFollowed && !files.has(realPath(found))) files.set(realPath(found), '');
    }
  }
  return files;
}

/** Changes whenever these config files, the files that they import, the installed packages or this package do. */
export function configFingerprint(root: string, configFiles: string[]): string {
  // A config names its entries by path too, and webpack follows those itself.
  const contents = [...withImports(configFiles, path.join(root, 'src'))].flat();
  const lockFile = findUp(root, Object.keys(LOCK_FILES));
  return digest(ownVersion(), ...contents, lockFile ? fs.readFileSync(lockFile) : '');
}
