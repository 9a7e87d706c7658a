// Compiles the package into dist, and writes the JSON Schema of build.json and the list of templates beside it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
// By path, because the tests install TypeScript 5 as well, and either may own the "tsc" command.
const { status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(1);
fs.chmodSync(path.join(root, 'dist/src/cli/main.js'), 0o755);
await import('./bundle.js');
await import('./document-types.js');

const { buildJsonSchema } = await import('./json-schema.js');
fs.writeFileSync(path.join(root, 'dist/schema.json'), `${JSON.stringify(buildJsonSchema())}\n`);

// The package.json of each example that stands alone. As files they would be taken for part of this package's own.
const examples = fs.readdirSync(path.join(root, 'examples')).flatMap((name) => {
  const file = path.join(root, 'examples', name, 'package.json');
  return fs.existsSync(file) ? [[name, JSON.parse(fs.readFileSync(file, 'utf8'))]] : [];
});
const templates = Object.fromEntries(examples.filter(([, json]) => !json.workspaces));
fs.writeFileSync(path.join(root, 'dist/templates.json'), `${JSON.stringify(templates)}\n`);
