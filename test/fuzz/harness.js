// What the generators share: seeds, seeded choices, and one project run on both bundlers, built and served.
import fs from 'node:fs';
import os from 'node:os';
import { rspack } from '@rspack/core';
import { onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { merge } from 'webpack-fragments';
import { development, production } from 'webpack-fragments/presets';
import { host, random } from '../support/index.js';

/** Both bundlers, by name. */
export const BUNDLERS = { webpack, rspack };

/** The seeds of this run: a generator's quick ones, or a range such as FUZZ_SEEDS=100-199. */
function seedsOf(quick) {
  const [first, last = first] = process.env.FUZZ_SEEDS?.split('-').map(Number) ?? [1, quick];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Choices that are the same for the same seed. */
export function dice(seed) {
  // Without the scrambling, neighbouring seeds would begin with nearly the same numbers.
  const next = random(Math.imul(seed ^ (seed << 13), 0x9e_37_79_b1) >>> 0);
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  const shuffle = (items) =>
    items
      .map((item) => [next(), item])
      .toSorted(([a], [b]) => a - b)
      .map(([, item]) => item);
  return {
    seed,
    int,
    shuffle,
    chance: (probability = 0.5) => next() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    /** From `low` to `high` different items. */
    some: (items, low, high = low) => shuffle(items).slice(0, int(low, high)),
    times: (count, make) => Array.from({ length: count }, (_, index) => make(index)),
  };
}

/** Defines a test for each seed. `check` gets the seed's dice. */
export function fuzz(name, quickSeeds, check) {
  test.each(seedsOf(quickSeeds))(`${name}, seed %i`, { timeout: 300_000 }, (seed) => check(dice(seed)));
}

function messagesOf(stats) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true, colors: false });
  const texts = (list) => list.map(({ moduleName = '', message }) => `${moduleName} ${message}`.trim());
  return { errors: texts(errors), warnings: texts(warnings) };
}

/** Builds with one bundler into a folder of its own, and hosts that. */
export async function built(engine, app, ...fragments) {
  const folder = app.path(`dist-${engine}`);
  const compiler = BUNDLERS[engine](merge({ context: app.dir, output: { path: folder } }, ...fragments));
  const stats = await new Promise((resolve, reject) => {
    compiler.run((error, result) => compiler.close(() => (error ? reject(error) : resolve(result))));
  });
  const { url, close } = await host(folder);
  return { ...messagesOf(stats), url, folder, stop: close };
}

/** Starts one bundler's dev server in this process, which spares the start of a command. */
export async function served(engine, app, ...fragments) {
  const Server =
    engine === 'webpack'
      ? (await import('webpack-dev-server')).default
      : (await import('@rspack/dev-server')).RspackDevServer;
  // The CLI sets this. Left set, it would make later builds in this process count as served.
  process.env.WEBPACK_SERVE = 'true';
  const quiet = { stats: 'none', infrastructureLogging: { level: 'none' } };
  const compiler = BUNDLERS[engine](merge({ context: app.dir, ...quiet }, ...fragments));
  const first = new Promise((resolve) => compiler.hooks.done.tap('fuzz', resolve));
  const server = new Server({ ...compiler.options.devServer, port: 0, setupExitSignals: false }, compiler);
  let stopping;
  const stop = () => {
    for (const name of ['WEBPACK_SERVE', 'RSPACK_SERVE']) delete process.env[name];
    return (stopping ??= server.stop().then(() => new Promise((resolve) => compiler.close(resolve))));
  };
  onTestFinished(stop);
  await server.start();
  return { ...messagesOf(await first), url: `http://localhost:${server.server.address().port}/`, stop };
}

/** FUZZ_WAYS is a pattern that picks among runs such as 'rspack built'. */
export const isPicked = (way) => new RegExp(process.env.FUZZ_WAYS ?? '').test(way);

/**
 * Runs a project on both bundlers, with production() and under the dev server, each merged over `common()`.
 * `observe({ url, errors, warnings, engine, isServed })` looks at each run. Its results come back under the keys
 * 'webpack built', 'webpack served', 'rspack built' and 'rspack served'.
 */
export async function fourWays(app, common, observe, presets = {}) {
  const forServer = { buildCache: false, report: false, devServer: { lazy: false }, ...presets.development };
  const ways = {
    built: (engine) => built(engine, app, common(), production({ report: false, ...presets.production })),
    served: (engine) => served(engine, app, common(), development(forServer)),
  };
  const results = {};
  for (const engine of Object.keys(BUNDLERS)) {
    for (const [way, start] of Object.entries(ways)) {
      if (!isPicked(`${engine} ${way}`)) continue;
      const { stop, ...run } = await start(engine);
      results[`${engine} ${way}`] = await observe({ ...run, engine, isServed: way === 'served' });
      await stop();
    }
  }
  return results;
}

/** Copies a project that has failed to where it outlives the test, and gives that place. */
export function keep(app, name) {
  const folder = fs.mkdtempSync(`${os.tmpdir()}/fuzz-${name}-`);
  fs.cpSync(app.dir, folder, { recursive: true, verbatimSymlinks: true });
  return folder;
}
