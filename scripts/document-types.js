// TypeScript drops the TSDoc of an option that a part takes from another file. This puts it back, for editors.
import fs from 'node:fs';
import path from 'node:path';
import { describedParts } from './describe-parts.js';

const root = path.resolve(import.meta.dirname, '..');

for (const { file, options } of describedParts) {
  const types = path.join(root, 'dist', path.relative(root, file)).replace(/\.ts$/, '.d.ts');
  let text = fs.readFileSync(types, 'utf8');
  for (const { name, comment } of options) {
    const undocumented = new RegExp(String.raw`(?<!\*/\r?\n)^ {4}(readonly )?${name}: `, 'gm');
    text = text.replace(undocumented, (start) => `    /** ${comment} */\n${start}`);
  }
  fs.writeFileSync(types, text);
}
