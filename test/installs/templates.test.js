import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { startFirefox } from '../support/firefox.js';
import { Project, REPO, host, shellEnv, startServer } from '../support/index.js';
import { NPM_INSTALL, SLOW, TARBALL, emptyProject, installWithTarball, succeed } from '../support/installed.js';

const EXAMPLES = path.join(REPO, 'examples');
const TEMPLATES = fs
  .readdirSync(EXAMPLES)
  .filter((name) => name !== 'monorepo' && fs.existsSync(path.join(EXAMPLES, name, 'package.json')));

/** The URLs of a built project's pages. */
async function pagesOf(app) {
  if (fs.existsSync(app.path('server.js')))
    return [
      (await startServer(process.execPath, ['server.js'], { cwd: app.dir, env: shellEnv({ PORT: 0 }) }, /Listening/))
        .url,
    ];
  const { url } = await host(app.path('dist'));
  return app
    .files(/\.html$/)
    .filter((name) => name !== 'report.html')
    .map((name) => url + name);
}

test('every template of the tarball installs, passes its type check, builds, and opens in Firefox', SLOW, async () => {
  const visit = await startFirefox();
  const visited = [];
  const home = emptyProject({ 'package.json': {} });
  await succeed(home, 'npm', [...NPM_INSTALL, TARBALL]);
  let last;
  for (const name of TEMPLATES) {
    // Beside the folder that has the command, so that no package is found by looking upwards.
    const app = new Project(home.path('..', name));
    await succeed(home, 'npx', ['--no', 'webpack-fragments', 'init', app.dir, '--template', name]);
    expect(app.files(/./, '.')).toEqual(
      expect.arrayContaining(new Project(EXAMPLES).files(/^(?!dist|node_modules)/, name)),
    );
    // npm removes what this template does not list, and is quicker than from nothing.
    if (last) fs.renameSync(last.path('node_modules'), app.path('node_modules'));
    await installWithTarball(app);
    await succeed(app, 'npm', ['run', 'typecheck']);
    await succeed(app, 'npm', ['run', 'build']);
    expect(app.files(/\.[cm]?js$/), name).not.toEqual([]);
    for (const url of await pagesOf(app)) {
      expect(await visit(url), `${name} at ${url}`).toEqual({ text: expect.stringMatching(/\w/), problems: [] });
      visited.push(name);
    }
    last = app;
  }
  expect(TEMPLATES.filter((name) => !visited.includes(name))).toEqual(['library', 'mini-program', 'node']);
});
