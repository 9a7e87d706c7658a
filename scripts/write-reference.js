// Brings the generated parts of the docs up to date.
import fs from 'node:fs';
import { partsTable, reference } from './reference.js';

fs.writeFileSync(new URL('../docs/reference.md', import.meta.url), reference());
const readme = new URL('../README.md', import.meta.url);
fs.writeFileSync(
  readme,
  fs.readFileSync(readme, 'utf8').replace(/^\| Kind \| Parts \|\n(\|.*\n)*/m, `${partsTable()}\n`),
);
