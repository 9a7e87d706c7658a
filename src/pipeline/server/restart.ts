import type { AddressInfo } from 'node:net';
import type { Compiler } from 'webpack';
import type { Build } from '../../core/build.js';
import { cliRun } from '../../support/command.js';
import { setIn } from '../../support/data.js';
import type { DevServer, ServerSetup } from '../../support/http.js';
import { plugin } from '../../support/plugin.js';
import { type Report, STARTS, announceRestart, pollFiles, supervise, trackFiles } from '../../support/supervise.js';
import { trackLoadingPages } from './loading-pages.js';
import { disconnectPages, onServer, serverOptions, whenListening } from './server.js';

/** A restart is of the whole process, so all of its compilers share this. */
const running = {
  files: new Set<string>(),
  servers: new Set<DevServer>(),
  compilers: new Set<Compiler>(),
  isWatched: false,
  isDue: false,
};

const findChange = trackFiles(() => running.files);

/** Makes a server that stops for a restart let a page finish loading. A supervisor stops it by a signal. */
function stopGently(setup: ServerSetup, compiler: Compiler): void {
  const { server } = setup;
  const [stop, untilLoaded] = [server.stop.bind(server), trackLoadingPages(setup, compiler)];
  server.stop = async () => {
    disconnectIfDue();
    if (running.isDue) await untilLoaded();
    await stop();
  };
}

/** Keeps pages from hearing of a build that a restart follows: one that reloads as the server stops is left on an error. */
function disconnectIfDue(): void {
  if (!findChange()) return;
  running.isDue = true;
  for (const server of running.servers) disconnectPages(server);
}

const portOf = (server?: DevServer): number | undefined => (server?.server?.address() as AddressInfo | null)?.port;

/** Ends the work of this process, and makes it the supervisor of a new one. */
async function handOver(file: string): Promise<void> {
  announceRestart(file);
  const port = portOf([...running.servers][0]);
  for (const server of running.servers) await server.stop();
  for (const compiler of running.compilers) await new Promise((resolve) => compiler.close(resolve));
  supervise([...process.execArgv, ...process.argv.slice(1)], { files: [...running.files], port, starts: 1 });
}

function watch(): void {
  if (process.env[STARTS] && process.send) {
    process.send({ files: [...running.files], port: portOf([...running.servers][0]) } satisfies Report);
    if (!running.isWatched) process.once('disconnect', () => process.exit());
  } else if (!running.isWatched) {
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
      const watched: string[] = [];
      onServer(build, (setup) => {
        const { server } = setup;
        running.servers.add(server);
        stopGently(setup, build.compiler);
        // The supervisor needs the port, which may come after the first build.
        whenListening(server, () => running.isWatched && watch());
      });
      // The browser is open already.
      if (Number(process.env[STARTS]) > 0 && serverOptions(build).open)
        setIn(build.config, ['devServer', 'open'], false);
      const apply = (compiler: Compiler): void => {
        if (cliRun(compiler)) {
          const join = (): void => {
            running.compilers.add(compiler);
            for (const file of watched) running.files.add(file);
            disconnectIfDue();
            watch();
          };
          compiler.hooks.watchRun.tap('RestartPlugin', join);
          // Before the server tells the pages.
          return compiler.hooks.done.tap(
            { name: 'RestartPlugin', stage: -1 },
            () => void (compiler.watchMode && join()),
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
    .push(...files);
}
