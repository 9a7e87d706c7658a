import type { AddressInfo } from 'node:net';
import type { Compiler } from 'webpack';
import type { Build } from '../../core/build.js';
import { cliRun } from '../../support/command.js';
import { setIn } from '../../support/data.js';
import type { DevServer } from '../../support/http.js';
import { plugin } from '../../support/plugin.js';
import {
  type FileState,
  RESTART,
  type Report,
  STARTS,
  announceRestart,
  pollFiles,
  snapshot,
  supervise,
  trackFiles,
} from '../../support/supervise.js';
import { trackLoadingPages } from './loading-pages.js';
import { disconnectPages, onServer, serverOptions, whenListening } from './server.js';

/** A restart is of the whole process, so all of its compilers share this. */
const running = {
  files: new Map<string, string>(),
  /** Each with the function that waits for its loading pages. */
  servers: new Map<DevServer, () => Promise<void>>(),
  compilers: new Set<Compiler>(),
  isWatched: false,
  isEnding: false,
};

const findChange = trackFiles(() => running.files);

/** Keeps pages from hearing of a build that a restart follows, for which they would reload in vain. */
function disconnectIfDue(): void {
  if (running.isEnding || findChange()) for (const server of running.servers.keys()) disconnectPages(server);
}

function serverPort(): number | undefined {
  const [first] = running.servers.keys();
  return (first?.server?.address() as AddressInfo | null)?.port;
}

/** Ends the work of this process, once its pages can do without it. */
async function windDown(): Promise<void> {
  running.isEnding = true;
  disconnectIfDue();
  const stop = ([server, untilLoaded]: [DevServer, () => Promise<void>]): Promise<void> =>
    untilLoaded().then(() => server.stop());
  await Promise.all([...running.servers].map(stop));
  for (const compiler of running.compilers) await new Promise((resolve) => compiler.close(resolve));
}

/** Makes this process the supervisor of a new one. */
async function handOver(file: string): Promise<void> {
  announceRestart(file);
  const start = { starts: 1, port: serverPort(), files: () => [...running.files.keys()] };
  await windDown();
  supervise([...process.execArgv, ...process.argv.slice(1)], start);
}

function watch({ hasBuilt = false } = {}): void {
  if (process.env[STARTS] && process.send) {
    if (!running.isWatched) {
      process.once('disconnect', () => process.exit());
      process.on('message', (message) => message === RESTART && void windDown().then(() => process.exit()));
    }
    process.send({ files: [...running.files], port: serverPort() } satisfies Report);
  } else if (!running.isWatched) {
    // A server that is stopped while it starts goes on to listen, and keeps the port from the next one.
    if (!hasBuilt) return;
    const timer = pollFiles(
      () => running.files,
      (file) => (clearInterval(timer), void handOver(file)),
    );
  }
  running.isWatched = true;
}

/** Restarts a command that watches or serves, when a file changes that is read only as the config settles. */
export function restartOnChange(build: Build, files: string[]): void {
  build
    .shared('restartFiles', () => {
      const watched: FileState[] = [];
      onServer(build, (setup) => {
        const { server } = setup;
        running.servers.set(server, trackLoadingPages(setup, build.compiler));
        // The supervisor needs the port, which may come after the first build.
        whenListening(server, () => running.isWatched && watch());
      });
      // The browser is open already.
      if (Number(process.env[STARTS]) > 0 && serverOptions(build).open)
        setIn(build.config, ['devServer', 'open'], false);
      const apply = (compiler: Compiler): void => {
        if (cliRun(compiler)) {
          const join = (hasBuilt: boolean): void => {
            running.compilers.add(compiler);
            for (const [file, content] of watched) running.files.set(file, content);
            disconnectIfDue();
            watch({ hasBuilt });
          };
          compiler.hooks.watchRun.tap('RestartPlugin', () => join(false));
          // Before the server tells the pages.
          return compiler.hooks.done.tap(
            { name: 'RestartPlugin', stage: -1 },
            () => void (compiler.watchMode && join(true)),
          );
        }
        let timer: NodeJS.Timeout | undefined;
        const advise = (file: string): void =>
          compiler.getInfrastructureLogger('webpack-fragments').warn(`${file} has changed. Restart to apply it.`);
        compiler.hooks.watchRun.tap('RestartPlugin', () => void (timer ??= pollFiles(() => watched, advise)));
        compiler.hooks.watchClose.tap('RestartPlugin', () => clearInterval(timer));
      };
      build.addPlugin(plugin('RestartPlugin', apply));
      return watched;
    })
    .push(...snapshot(files));
}
