import type { Compiler } from 'webpack';
import type { Build } from '../../core/build.js';
import type { ServeEngine } from '../serve-engine.js';
import { keepModuleFields } from '../shared/hmr/module-fields.js';
import { forgetRemovedChunks } from '../shared/hmr/removed-chunks.js';
import { compileLazily } from './lazy.js';

const START_LINES =
  /^(Project is running at|Server:|Loopback:|On Your Network|Content not from webpack|404s will fallback)/;
const PROXY_LINES = /^\[HPM\] (Proxy (created|rewrite)|Subscribed to|Upgrading to|Client disconnected)/;

/** Drops matching lines of the "info" level from the log, until the returned function is called. */
function mute(compiler: Compiler, lines: RegExp): () => void {
  let isMuted = true;
  compiler.hooks.infrastructureLog.tap('MuteServerLog', (_, type, values) =>
    isMuted && type === 'info' && lines.test(String(values?.[0])) ? true : undefined,
  );
  return () => void (isMuted = false);
}

function serve(build: Build): void {
  build.addPlugin(keepModuleFields());
  build.addPlugin(forgetRemovedChunks());
  const { level = 'info' } = build.config.infrastructureLogging;
  if (level === 'info') mute(build.compiler, PROXY_LINES);
}

/** webpack under its dev server. */
export const webpackServe: ServeEngine = {
  serve,
  compileLazily,
  muteStartMessage(server, build) {
    // The server of a config array logs through the first compiler.
    const [compiler = build.compiler] = (server as { compiler?: { compilers?: Compiler[] } }).compiler?.compilers ?? [];
    return mute(compiler, START_LINES);
  },
};
