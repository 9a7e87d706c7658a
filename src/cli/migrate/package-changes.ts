import type * as Jsonc from 'jsonc-parser';
import type * as Semver from 'semver';
import { PACKAGE_ROOT } from '../../support/files.js';
import { load } from '../../support/load.js';
import { readPackage } from '../../support/packages.js';
import { PEER_RANGES } from '../../support/peer-ranges.js';
import { counterpart, testedVersion } from '../engine-packages.js';
import type { Plan } from './plan.js';

/** A value to set in package.json or, with `undefined`, to remove. */
export type Change = [section: string, key: string, value: string | object | undefined];

const semver = (): typeof Semver => load('semver');

/** True where the range in package.json admits only versions that will do. */
function willDo(name: string, listed: string, asked: string | undefined): boolean {
  const { gte, minVersion, satisfies, validRange } = semver();
  if (!validRange(listed)) return true;
  const lowest = minVersion(listed)!;
  if (asked) return gte(lowest, minVersion(asked)!);
  const supported = PEER_RANGES[name] ?? (name === 'webpack-cli' ? '>=5.1' : undefined);
  return !supported || satisfies(lowest, supported);
}

/** The packages to add or update with their ranges, and those to remove with `undefined`. */
function dependencyChanges(plan: Plan): Map<string, string | undefined> {
  const { listed, engine } = plan;
  const needed = new Map([...plan.needs].map(([name, range]) => [counterpart(name, engine), range]));
  // webpack-cli 8 starts no older dev server.
  if (needed.has('webpack-dev-server') && plan.majorOf('webpack-cli') >= 8) needed.set('webpack-dev-server', '^6.2.0');
  if (plan.keepsWebpack) needed.set('webpack', undefined);
  const replaced = Object.keys(listed).filter(
    (name) => counterpart(name, engine) !== name && (name.startsWith('webpack') || !plan.mentions(name)),
  );
  const changes = new Map<string, string | undefined>();
  for (const name of [...plan.obsolete, ...replaced])
    if (name in listed && !needed.has(name)) changes.set(name, undefined);
  for (const [name, range] of needed)
    if (!(name in listed) || !willDo(name, listed[name]!, range)) changes.set(name, range ?? testedVersion(name));
  return changes;
}

/** The ranges of the peers of a package that stays. Where nothing tells, a loader or a plugin from webpack 4 may insist on that. */
function peersOf(name: string, plan: Plan): Record<string, string> {
  const known = plan.install.packageOf(name);
  const tellsPeers = known && (known.peerDependencies ?? known.resolved ?? known.name);
  const isSuspect = plan.majorOf('webpack') < 5 && /-loader$|webpack-(?!cli$|merge$)|-webpack$/.test(name);
  return tellsPeers ? (known.peerDependencies ?? {}) : isSuspect ? { webpack: '4' } : {};
}

/** The peers of a package whose range an update leaves. */
function clashingPeers(name: string, plan: Plan, changes: Map<string, string | undefined>): string[] {
  const { intersects, validRange } = semver();
  return Object.entries(peersOf(name, plan))
    .filter(([peer, range]) => changes.get(peer) && validRange(range) && !intersects(changes.get(peer)!, range))
    .map(([peer]) => peer);
}

/** Updates a package whose peers clash, where the version that we test has the same major. */
function updateClashing(plan: Plan, changes: Map<string, string | undefined>): void {
  const { dependencies, devDependencies } = readPackage(PACKAGE_ROOT);
  for (const [name, range] of Object.entries({ ...dependencies, ...devDependencies })) {
    const isSameMajor = name in plan.listed && semver().coerce(range)?.major === plan.majorOf(name);
    if (isSameMajor && !changes.has(name) && clashingPeers(name, plan, changes).length > 0) changes.set(name, range);
  }
}

/** npm stops with ERESOLVE where a package that stays has a peer range that an update leaves. Overrides let it pass. */
function peerOverrides(plan: Plan, changes: Map<string, string | undefined>): Change[] {
  const outdated: string[] = [];
  const overrides = Object.keys(plan.listed)
    .filter((name) => !changes.has(name))
    .flatMap((name): Change[] => {
      const clashes = clashingPeers(name, plan, changes);
      if (clashes.length === 0) return [];
      outdated.push(name);
      const existing = (plan.json.overrides as Record<string, unknown> | undefined)?.[name];
      const current = typeof existing === 'string' ? { '.': existing } : (existing as object);
      return plan.install.manager === 'npm'
        ? [['overrides', name, { ...current, ...Object.fromEntries(clashes.map((peer) => [peer, changes.get(peer)])) }]]
        : [];
    });
  if (outdated.length > 0)
    plan.todo.add(
      `These may not support the updated packages, so update any in which the build fails: ${outdated.join(', ')}.`,
    );
  return overrides;
}

/** True where the project's own packages already clash over a peer, so that npm installs them only with --legacy-peer-deps. */
export function hasPeerConflict(plan: Plan, changes: Change[]): boolean {
  const { satisfies, validRange } = semver();
  const stays = (name: string): boolean =>
    name in plan.listed &&
    !changes.some(([section, key]) => section !== 'scripts' && section !== 'overrides' && key === name);
  return Object.keys(plan.listed)
    .filter((name) => stays(name) && !Object.hasOwn(Object(plan.json.overrides), name))
    .flatMap((name) => Object.entries(plan.install.packageOf(name)?.peerDependencies ?? {}))
    .some(
      ([peer, range]) =>
        stays(peer) &&
        !Object.hasOwn(Object(plan.json.overrides), peer) &&
        validRange(range) &&
        plan.versionOf(peer) &&
        !satisfies(plan.versionOf(peer)!, range, { includePrerelease: true }),
    );
}

/**
 * With legacy-peer-deps, npm puts webpack's ajv-keywords beside whichever ajv is at the top of node_modules. That is
 * version 6 where ESLint or an older loader is installed, and webpack then cannot load.
 */
function keepAjvPair(plan: Plan): void {
  const stays = (name: string): boolean => plan.needs.has(name) || (name in plan.listed && !plan.obsolete.has(name));
  if (plan.install.manager !== 'npm' || 'ajv' in plan.listed) return;
  if (plan.install.ignoresPeers || hasPeerConflict(plan, []) || stays('eslint'))
    plan.need('ajv@^8.17.1', 'ajv-keywords@^5.1.0');
}

/** What changes in package.json for a plan. */
export function packageChanges(plan: Plan): Change[] {
  keepAjvPair(plan);
  const dependencies = dependencyChanges(plan);
  updateClashing(plan, dependencies);
  const inSections = ([name, range]: [string, string | undefined]): Change[] => {
    const sections = ['dependencies', 'devDependencies'].filter((section) =>
      Object.hasOwn(Object(plan.json[section]), name),
    );
    return (sections.length > 0 ? sections : ['devDependencies']).map((section) => [section, name, range]);
  };
  // A pin for the old tool would hold back the new version, and npm refuses one that differs from a dependency.
  const pins = ['overrides', 'resolutions'].flatMap((section) =>
    Object.keys(Object(plan.json[section]))
      .filter((name) => dependencies.has(name))
      .map((name): Change => [section, name, undefined]),
  );
  return [
    ...Object.entries(plan.scripts).map(([name, script]): Change => ['scripts', name, script]),
    ...[...dependencies].flatMap(inSections),
    ...pins,
    ...peerOverrides(plan, dependencies),
    ...plan.otherChanges,
  ];
}

/** The text of package.json with some changes, in its own line ends and indentation. */
export function applyChanges(original: string, changes: Change[]): string {
  const { applyEdits, modify, parse } = load<typeof Jsonc>('jsonc-parser');
  const indent = /^[ \t]+(?=")/m.exec(original)?.[0];
  const formattingOptions = indent
    ? { insertSpaces: indent[0] === ' ', tabSize: indent.length, eol: original.includes('\r\n') ? '\r\n' : '\n' }
    : undefined;
  return changes.reduce((current, [section, key, value]) => {
    // npm keeps packages in order. A new section or script goes last.
    const getInsertionIndex = (keys: string[]): number =>
      section !== 'scripts' && section in parse(current) ? keys.filter((other) => other < key).length : keys.length;
    return applyEdits(current, modify(current, [section, key], value, { formattingOptions, getInsertionIndex }));
  }, original);
}
