import type { Build } from '../../../core/build.js';
import { engineOf } from '../../../engine/engine-of.js';
import { type BuildProblem, type Hint, hintsOf } from '../../../pipeline/messages/hints.js';
import type { Data } from '../../../support/data.js';
import { PACKAGE_ROOT } from '../../../support/files.js';
import {
  cacheFolder,
  installCommand,
  installedMajor,
  installedVersion,
  readPackage,
} from '../../../support/packages.js';
import { findInstalled } from '../../../support/peers.js';
import { frameworkNeeds } from '../load-scripts/compile-settings.js';

/** A library for styles in JavaScript. */
export type Styling = 'emotion' | 'styled-components';

const PLUGINS = {
  emotion: { swc: '@swc/plugin-emotion', babel: '@emotion/babel-plugin' },
  'styled-components': { swc: '@swc/plugin-styled-components', babel: 'babel-plugin-styled-components' },
};

/** Without a list, the SWC plugin cuts each import's path at a fixed byte, and panics where that is inside a letter. */
const STYLED_PACKAGES = ['', '/macro', '/native', '/no-tags', '/primitives'].map(
  (entry) => `styled-components${entry}`,
);

/** Left to themselves, both plugins would ask NODE_ENV. */
function pluginOptions(styling: Styling, { mode }: Build): Data {
  const isDevelopment = mode === 'development';
  return styling === 'emotion'
    ? { autoLabel: isDevelopment ? 'always' : 'never', sourceMap: false }
    : { displayName: isDevelopment, ssr: true, topLevelImportPaths: STYLED_PACKAGES };
}

/** A Wasm plugin runs only in some versions of SWC, whose own error is a page of Rust. */
function explainMismatch(name: string, { text }: BuildProblem, build: Build): Hint | undefined {
  if (!/failed to (invoke|load|compile|deserialize)[^]*plugin|Wasm plugin|swc_core/i.test(text)) return undefined;
  const { devDependencies, dependencies } = readPackage(PACKAGE_ROOT);
  const host = engineOf(build).packages.swc;
  const hostVersion = installedVersion(host in dependencies! ? PACKAGE_ROOT : build.root, host);
  const pair = [name, host].map(
    (item) => `${item}@${(devDependencies![item] ?? dependencies![item]!).replace('^', '')}`,
  );
  const version = installedVersion(build.root, name);
  if (pair.join() === `${name}@${version},${host}@${hostVersion}`) {
    const fix =
      'Report it to that plugin. Until then, leave out "styling", or use Babel: loadScripts({ compiler: \'babel\' }).';
    return { text: build.error(`${name} crashed on this file.`, fix).message };
  }
  const cause = `${name} ${version} does not fit the SWC of ${host} ${hostVersion}.`;
  return { text: build.error(cause, `These versions work together: ${installCommand(build.root, pair)}`).message };
}

/** Asks the compiler, whichever it is, for React Compiler and a styling library's transform. */
export function addTransforms({ compiler, styling }: { compiler: boolean; styling?: Styling }, build: Build): void {
  const major = installedMajor(build.root, 'react');
  const compilerOptions = { target: major === 17 || major === 18 ? String(major) : '19' };
  if (compiler && compilerOptions.target !== '19') findInstalled('react', build.root, ['react-compiler-runtime']);
  const use = (kind: 'swc' | 'babel'): unknown[] =>
    styling ? [[build.resolvePeers(PLUGINS[styling][kind])[0], pluginOptions(styling, build)]] : [];

  // SWC keeps the first such folder for the whole process, so it must not be that of one project among several.
  const cacheRoot = cacheFolder(process.versions.pnp ? build.root : PACKAGE_ROOT, 'swc');
  const needs = frameworkNeeds(build);
  needs.forSwc = () => ({
    jsc: {
      ...(compiler && { transform: { reactCompiler: compilerOptions } }),
      ...(styling && { experimental: { plugins: use('swc'), cacheRoot } }),
    },
  });
  needs.forBabel = () => [
    ...(compiler ? [[build.resolvePeers('babel-plugin-react-compiler')[0], compilerOptions]] : []),
    ...use('babel'),
  ];
  needs.hasStylingPlugin = Boolean(styling);
  needs.labelsTemplates = styling === 'emotion' && build.mode === 'development';
  if (styling === 'emotion') needs.jsxImportSource = '@emotion/react';
  if (styling) hintsOf(build).push((problem) => explainMismatch(PLUGINS[styling].swc, problem, build));
}
