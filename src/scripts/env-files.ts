import path from 'node:path';
import type * as Dotenv from 'dotenv';
import { mapValues } from '../core/data.js';
import { messageOf } from '../core/errors.js';
import { isFile } from '../core/files.js';
import { load } from '../core/load.js';
import { readText } from '../core/text.js';

/** The env files of an environment, weakest first. */
export function envFiles(folder: string, name: string): string[] {
  return ['.env', '.env.local', `.env.${name}`, `.env.${name}.local`].map((file) => path.join(folder, file));
}

/** The variables in env files. webpack's own `dotenv` reads UTF-16 as an empty file, and so is not used. */
export function readEnvFiles(files: string[]): Record<string, string> {
  const values: Record<string, string> = {};
  for (const file of files.filter(isFile)) {
    try {
      Object.assign(values, load<typeof Dotenv>('dotenv').parse(readText(file)));
    } catch (error) {
      throw new Error(`cannot read ${path.basename(file)}: ${messageOf(error)}`, { cause: error });
    }
  }
  // Only ${NAME} refers to a variable, so a price or password may hold a bare $.
  const expand = (value: string, seen: string[]): string =>
    value.replace(/(\\?)\$\{(\w+)\}/g, (reference, escape: string, name: string) => {
      if (escape) return reference.slice(1);
      return process.env[name] ?? (seen.includes(name) ? '' : expand(values[name] ?? '', [...seen, name]));
    });
  return mapValues(values, (value, name) => expand(value, [name]));
}
