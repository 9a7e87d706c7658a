// The page that holds the cases of sheets or of CSS modules.
import { image, svg } from '../../support/index.js';
import { IMAGES } from './sheet-rules.js';

/** The files that a generated sheet may name. */
export const images = { 'sprite.svg': svg(9) };
for (const [name, width] of Object.entries(IMAGES)) images[name] = await image(width);

/** An entry that runs each case in turn. One that throws does not stop the others. */
export function entryOf(cases) {
  const calls = cases.map(({ id }) => `${id}: () => require('./${id}/index.js').load()`);
  return `const cases = { ${calls.join(',\n')} };
    window.result = (async () => {
      const results = {};
      for (const [id, load] of Object.entries(cases)) {
        try { results[id] = await load(); } catch (error) { results[id] = 'throws ' + error.message.slice(0, 80); }
      }
      return results;
    })();`;
}

/** Waits for the remote imports of injected styles, which load later. */
export const remoteSheets = (page) =>
  page.waitForFunction(() =>
    [...document.styleSheets].every((sheet) =>
      [...sheet.cssRules].every((rule) => rule.styleSheet !== null || rule.supportsText),
    ),
  );
