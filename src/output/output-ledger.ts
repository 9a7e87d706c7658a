import fs from 'node:fs';
import path from 'node:path';
import type { Compilation } from 'webpack';
import { entryFiles } from '../base/entry.js';
import { type Build, cliRun } from '../core/build.js';
import { serialize } from '../core/data.js';
import { digest, isFile, listFolder } from '../core/files.js';
import { cacheFolder } from '../core/packages.js';

/** What one config last wrote. It is on disk because the configs of one folder may be built in separate runs. */
interface Entry {
  named: boolean;
  configFiles: string[];
  configDigest: string;
  /** Stands for the entries and the kind of output, which stay the same from mode to mode. */
  sources: string;
  /** The process in which its compiler is open. */
  openIn?: string;
  files: string[];
}

const THIS_PROCESS = `${process.pid} ${performance.timeOrigin}`;

function read(file: string): Entry | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8')) as Entry;
  } catch {
    return undefined;
  }
}

/** True for the entry of a config that is gone, or of `own` as it was before an edit or in another mode. */
function isOutdated(entry: Entry, own: Entry): boolean {
  if (!entry.configFiles.every(isFile)) return true;
  if (entry.named || entry.openIn === THIS_PROCESS || String(entry.configFiles) !== String(own.configFiles))
    return false;
  return entry.configDigest !== own.configDigest || entry.sources === own.sources;
}

/**
 * Enters a config in the project's ledger of outputs. The returned function notes the files of a compilation,
 * and gives those that the other configs have written.
 */
export function openLedger(build: Build): (compilation: Compilation) => Set<string> {
  const { name, entry, output, target } = build.config;
  const sources = digest(serialize([entryFiles(build), Object.keys(entry), output.library, target, output.path]));
  const folder = cacheFolder(build.root, 'outputs');
  const ownFile = path.join(
    folder,
    `${digest(name ?? sources + serialize(output.filename), output.path!).slice(0, 16)}.json`,
  );
  const configFiles = (cliRun(build.compiler)?.configFiles ?? []).filter(isFile);
  const configDigest = digest(...configFiles.map((file) => fs.readFileSync(file)));
  const own: Entry = {
    named: name !== undefined,
    configFiles,
    configDigest,
    sources,
    files: read(ownFile)?.files ?? [],
  };
  const save = (openIn?: string): void => {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(ownFile, JSON.stringify({ ...own, openIn }));
  };
  // All compilers of an array are made before any of them writes, so each knows that the others are still wanted.
  if (own.files.length > 0) save(THIS_PROCESS);
  build.compiler.hooks.shutdown.tap('OutputLedger', () => void (isFile(ownFile) && save()));

  return (compilation) => {
    own.files = compilation.getAssets().map((asset) => path.join(output.path!, asset.name.split(/[?#]/)[0]!));
    save(THIS_PROCESS);
    const others = new Set<string>();
    for (const file of listFolder(folder).map((item) => path.join(folder, item))) {
      const other = file === ownFile ? undefined : read(file);
      if (other && isOutdated(other, own)) fs.rmSync(file, { force: true });
      else for (const written of other?.files ?? []) others.add(written);
    }
    return others;
  };
}
