// Whether two paths mean one file depends on the disk, not on the platform: macOS ignores letter case on most volumes,
// and so does Linux on one that is mounted from Windows. Every answer here comes from asking the disk.
import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './errors.js';

/** Equal for all spellings that some disk takes for one name. It only tells whether the disk is worth asking. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** True where the disk finds an existing file under another spelling of its name too. */
export function hasOtherSpelling(file: string): boolean {
  const name = path.basename(file);
  const other = [name.toUpperCase(), name.toLowerCase(), name.normalize('NFD'), name.normalize('NFC')].find(
    (spelling) => spelling !== name,
  );
  return other !== undefined && fs.existsSync(path.join(path.dirname(file), other));
}

/** An existing path with each name as its folder lists it. */
function asListed(file: string): string {
  const [parent, name] = [path.dirname(file), path.basename(file)];
  if (parent === file) return file;
  const names = (hasOtherSpelling(file) && attempt(() => fs.readdirSync(parent))) || [];
  const listed = names.includes(name) ? name : names.find((other) => foldName(other) === foldName(name));
  return path.join(asListed(parent), listed ?? name);
}

/** An existing path without links, Windows short names or mapped drives; `undefined` for a missing one. */
export function finalPath(file: string): string | undefined {
  // The native call fails on some virtual drives of Windows.
  return fs.existsSync(file) ? (attempt(() => fs.realpathSync.native(file)) ?? fs.realpathSync(file)) : undefined;
}

/**
 * The one spelling that all paths to a file share, as far as the file exists. It is for comparing paths.
 * A bundler keeps the spelling that it was given, so use `realPath` for a path that goes into the config.
 */
export function diskPath(file: string): string {
  const [final, parent] = [finalPath(file), path.dirname(file)];
  if (final) return asListed(final);
  return parent === file ? file : path.join(diskPath(parent), path.basename(file));
}

/** True where two paths lead to one file or folder, be it through a link or in another letter case. */
export function isSameFile(a: string, b: string): boolean {
  return a === b || diskPath(a) === diskPath(b);
}

/** For names in a folder, a function that finds the one which the disk takes for the same file as another name. */
export function nameFinder(folder: string, names: Iterable<string>): (name: string) => string | undefined {
  const exact = new Set(names);
  let folded: Map<string, string> | undefined;
  return (name) => {
    if (exact.has(name)) return name;
    const other = (folded ??= new Map([...exact].map((item) => [foldName(item), item]))).get(foldName(name));
    return other && isSameFile(path.resolve(folder, name), path.resolve(folder, other)) ? other : undefined;
  };
}
