import { expect, test } from 'vitest';
import { configFile, dependency, project } from '../support/index.js';

/** A request, and what the error says about it. */
const REQUESTS = {
  './ui/Buton': `Did you mean './ui/Button'?`,
  './iu/Button': `Did you mean './ui/Button'?`,
  './ui/Card': `Did you mean './ui/Card.vue'?`,
  './ui/theme.css': `Did you mean './ui/theme.scss'?`,
  './Button': `Did you mean './ui/Button'?`,
  '@/ui/Buton': `Did you mean '@/ui/Button'?`,
  'parts/Buton': `Did you mean 'parts/Button'?`,
  'date-kti/format': `Did you mean 'date-kit/format'?`,
  'date-kit/fromat': `Did you mean 'date-kit/format'?`,
  'listed-only': 'package.json lists listed-only, but it is not installed. Run: npm install',
  'never-heard-of': 'If that is a package, run: npm install never-heard-of',
  './nothing-like-it': '',
};

test('a mistyped import gives its line in the source and the nearest name, in about ten lines', async () => {
  const requests = Object.keys(REQUESTS);
  const app = project({
    ...configFile(`merge(common(), production(), alias({ parts: './src/ui' }))`),
    'package.json': { dependencies: { 'date-kit': '1', 'listed-only': '1' } },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    ...dependency('date-kit', { 'format.js': '' }),
    ...Object.fromEntries(['Button.tsx', 'Card.vue', 'theme.scss', 'logo.png'].map((name) => [`src/ui/${name}`, ''])),
    'src/index.ts': `import './page'; import './a.css';`,
    'src/a.css': 'a {\n  background: url(./ui/lgoo.png);\n}',
    'src/page.ts': `// Not './ui/Buton'\ninterface Erased {\n}\n${requests.map((request) => `import '${request}';`).join('\n')}`,
  });
  const { code, output } = await app.cli();
  const errors = output.split(/^(?=ERROR)/m).filter((text) => text.startsWith('ERROR'));
  expect([code, errors.length], output).toEqual([1, requests.length + 1]);
  for (const [index, request] of requests.entries()) {
    const lines = errors.find((text) => text.includes(`resolve '${request}'`)).split('\n');
    expect
      .soft([lines[0], lines[2]])
      .toEqual([expect.stringMatching(`^ERROR\\S* in \\./src/page\\.ts ${index + 4}$`), REQUESTS[request]]);
    expect.soft(lines).toContainEqual(expect.stringMatching(`^> +${index + 4} \\| import '${request}';`));
    expect.soft(lines.length, lines.join('\n')).toBeLessThan(15);
  }
  expect(output).not.toMatch(/errorDetails|node_modules/);
  expect(output).toMatch(/a\.css 2\n.*\nDid you mean '\.\/ui\/logo\.png'\?/);
});
