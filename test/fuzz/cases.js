// For generators that put many small apps in one page, so that one build tries them all.
import { expect } from 'vitest';
import { dice, keep } from './harness.js';

/** How many apps a page holds. */
export const CASES = Number(process.env.FUZZ_CASES ?? 30);

/** The apps of a seed. `make` gets dice and an id for each. */
export const casesOf = (seed, make, count = CASES) =>
  Array.from({ length: count }, (_, index) => make(dice(seed * 1000 + index), `c${index}`));

/** The same files, below a folder. */
export const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** One text for each message, and for each probe on which the runs differ. */
export function findings(runs, sourceOf = () => '') {
  const keys = new Set(Object.values(runs).flatMap(({ values }) => Object.keys(values)));
  const differences = [...keys].flatMap((key) => {
    const ways = new Map();
    for (const [way, { values }] of Object.entries(runs))
      ways.set(values[key], [...(ways.get(values[key]) ?? []), way]);
    const lines = [...ways].map(([value, names]) => `  ${names.join(', ')}: ${value}`);
    return ways.size > 1 ? [`${key} ${sourceOf(key)}`, ...lines].join('\n') : [];
  });
  const messages = Object.entries(runs).flatMap(([way, run]) => (run.messages ?? []).map((text) => `${way}: ${text}`));
  return [...messages.map((text) => text.slice(0, 300)), ...differences];
}

/** Fails where there are findings, and keeps the project. */
export function expectNothing(found, app) {
  if (found.length > 0) expect.fail(`The project is kept in ${keep(app, 'cases')}\n${found.join('\n')}`);
}
