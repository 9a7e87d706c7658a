import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import type { Build } from '../core/build.js';
import { messageOf } from '../support/errors.js';
import { findFile, findUp, isFile, isInside } from '../support/files.js';
import { load } from '../support/load.js';
import { installedMajor, installedVersion } from '../support/packages.js';
import { readJson } from '../support/text.js';
import { sourcesOf } from './sources.js';

/** A project's tsconfig.json or jsconfig.json, with `extends` applied. */
export interface Tsconfig {
  file: string;
  options: NonNullable<GetTsconfig.TsConfigJsonResolved['compilerOptions']>;
  /** Which files it covers. */
  scope: Pick<GetTsconfig.TsConfigJsonResolved, 'files' | 'include' | 'exclude'>;
  /** For a config that only lists references, all of them; else the config itself. */
  projects: string[];
  /** The configs of the other projects that it names. */
  references: string[];
  /** Every file that was read for it. */
  files: string[];
}

/** The settings of a tsconfig that change what code means. */
export interface Semantics {
  jsx: { runtime: 'automatic'; importSource?: string } | { runtime: 'classic'; pragma?: string; pragmaFrag?: string };
  legacyDecorators: boolean;
  decoratorMetadata: boolean;
  defineFields: boolean;
  keepImports: boolean;
}

/**
 * get-tsconfig reads each file through its cache. Alone it would pass over syntax errors and UTF-16, in the config
 * or one that it extends, and we would build with half a config.
 */
class CheckedFiles extends Map<string, string> {
  /** Kept here, because get-tsconfig replaces what is thrown with a message of its own. */
  problem?: Error;
  readonly read = new Set<string>();

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    if (!file || !isFile(file)) return super.get(key);
    this.read.add(path.resolve(file));
    try {
      return JSON.stringify(readJson(file));
    } catch (error) {
      this.problem ??= new Error(`${path.basename(file)}: ${messageOf(error)}`, { cause: error });
      return '{}';
    }
  }
}

/** The tsconfig that governs a folder's sources. */
export function readTsconfig(root: string): Tsconfig | undefined {
  const file = findFile(root, ['tsconfig.json', 'jsconfig.json']) ?? findUp(root, ['tsconfig.json']);
  if (!file) return undefined;
  const files = new CheckedFiles();
  const parse = (name: string): GetTsconfig.TsConfigJsonResolved => {
    const config = load<typeof GetTsconfig>('get-tsconfig').parseTsconfig(name, files);
    if (files.problem) throw files.problem;
    return config;
  };
  try {
    const config = parse(file);
    const all = (config.references ?? [])
      .map((reference) => path.resolve(path.dirname(file), reference.path))
      .map((reference) => (isFile(reference) ? reference : path.join(reference, 'tsconfig.json')));
    const references = config.files?.length === 0 && !config.include ? all : [];
    const coversSources = (reference: string): boolean =>
      (parse(reference).include ?? ['.']).some((glob) =>
        isInside(path.resolve(path.dirname(reference), glob.split('*')[0]!), path.join(root, 'src')),
      );
    const app = references.find(coversSources);
    const { compilerOptions: options = {}, files: listed, include, exclude } = app ? parse(app) : config;
    return {
      file: app ?? file,
      options,
      scope: { files: listed, include, exclude },
      projects: references.length > 0 ? references : [file],
      references: all,
      files: [...files.read],
    };
  } catch (error) {
    throw new Error(`cannot read ${file}: ${messageOf(error)}`, { cause: error });
  }
}

/** The tsconfig that governs the project's sources. */
export function tsconfigOf(build: Build): Tsconfig | undefined {
  return build.shared('tsconfig', () => {
    try {
      const tsconfig = readTsconfig(build.root);
      for (const file of tsconfig?.files ?? []) sourcesOf(build).add(file);
      return tsconfig;
    } catch (error) {
      throw build.error(messageOf(error), 'Correct that file.');
    }
  });
}

/** True for React before 16.14. */
function lacksJsxRuntime(root: string): boolean {
  return /^(0|1[0-5]|16\.(\d|1[0-3]))\./.test(installedVersion(root, 'react')?.replace(/^0\.0\..*/, '') ?? '');
}

/** What a tsconfig means for the compiler, with the defaults of the project's own TypeScript. */
export function semanticsOf(build: Build, tsconfig = tsconfigOf(build)): Semantics {
  const options = tsconfig?.options ?? {};
  const defaultsToEs5 =
    tsconfig && !/^node(\d+|next)$/i.test(options.module ?? '') && installedMajor(build.root, 'typescript') < 6;
  const isBeforeFields = options.target ? /^es(3|5|6|201\d|202[01])$/i.test(options.target) : defaultsToEs5;
  return {
    jsx:
      options.jsx === 'react' && options.jsxFactory
        ? { runtime: 'classic', pragma: options.jsxFactory, pragmaFrag: options.jsxFragmentFactory }
        : !options.jsxImportSource && lacksJsxRuntime(build.root)
          ? { runtime: 'classic' }
          : { runtime: 'automatic', importSource: options.jsxImportSource },
    legacyDecorators: options.experimentalDecorators ?? false,
    decoratorMetadata: options.emitDecoratorMetadata ?? false,
    defineFields: options.useDefineForClassFields ?? !isBeforeFields,
    keepImports: options.verbatimModuleSyntax ?? false,
  };
}

/** A function that gives the absolute paths which `paths` and `baseUrl` offer for an import. */
export function pathsMatcher({ file, options }: Pick<Tsconfig, 'file' | 'options'>): (request: string) => string[] {
  const { createPathsMatcher } = load<typeof GetTsconfig>('get-tsconfig');
  return createPathsMatcher({ path: file, config: { compilerOptions: options } }) ?? (() => []);
}

/** From the patterns of `paths` to absolute targets. */
export type Paths = Record<string, string[]>;

/** The absolute `baseUrl`. */
export function baseUrlOf(tsconfig: Tsconfig | undefined): string | undefined {
  return tsconfig?.options.baseUrl && path.resolve(path.dirname(tsconfig.file), tsconfig.options.baseUrl);
}

/** The `paths` of a tsconfig. With `withBaseUrl`, each import that they do not find is looked for in `baseUrl`. */
export function pathsOf(tsconfig: Tsconfig | undefined, withBaseUrl: boolean): Paths {
  const baseUrl = withBaseUrl ? baseUrlOf(tsconfig) : undefined;
  const patterns = Object.keys(tsconfig?.options.paths ?? {});
  const match = patterns.length > 0 ? pathsMatcher(tsconfig!) : undefined;
  const targetsOf = (pattern: string): string[] => [
    // A declaration file gives types to a package, and has none of its code.
    ...(patterns.includes(pattern) ? match!(pattern).filter((target) => !/\.d\.[cm]?ts$/i.test(target)) : []),
    ...(baseUrl ? [path.join(baseUrl, pattern)] : []),
  ];
  const entries = [...patterns, ...(baseUrl ? ['*'] : [])].map((pattern) => [pattern, targetsOf(pattern)] as const);
  return Object.fromEntries(entries.filter(([, targets]) => targets.length > 0));
}

/** The files that some `paths` offer for an import. An exact pattern wins, and else the one with the longest start. */
export function candidatesFor(paths: Paths, request: string): string[] {
  if (Object.hasOwn(paths, request)) return paths[request]!;
  const [best] = Object.keys(paths)
    .map((pattern) => ({ pattern, ends: pattern.split('*') as [string, string] }))
    .filter(
      ({ ends }) => ends.length > 1 && request.startsWith(ends[0]) && request.slice(ends[0].length).endsWith(ends[1]),
    )
    .toSorted((a, b) => b.ends[0].length - a.ends[0].length);
  if (!best) return [];
  const middle = request.slice(best.ends[0].length, request.length - best.ends[1].length);
  return paths[best.pattern]!.map((target) => target.replace('*', () => middle));
}
