import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { digest, isFile, relativePath } from './files.js';

/** Set in a supervised process, to the number of times that it has been started before. */
export const STARTS = 'WEBPACK_FRAGMENTS_STARTS';

/** Asks a supervised process that has reported to end. A signal would not tell it why, and on Windows ends it at once. */
export const RESTART = 'webpack-fragments:restart';

/** The variables that the command began with, before any part has added those of an env file. */
const FIRST_ENV = { ...process.env };

/** What a supervised process tells its supervisor. */
export interface Report {
  /** Files whose edit needs a restart. */
  files?: string[];
  port?: number;
}

/** A function that names one of some files that has been written, made or deleted since it was last called. */
export function trackFiles(files: () => Iterable<string>): () => string | undefined {
  const known = new Map<string, { time?: number; content: string }>();
  return () => {
    const [changed] = [...files()].filter((file) => {
      const [last, time] = [known.get(file), fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs];
      if (last && last.time === time) return false;
      known.set(file, { time, content: isFile(file) ? digest(fs.readFileSync(file)) : '' });
      return last && last.content !== known.get(file)!.content;
    });
    return changed;
  };
}

/** Calls `onChange` with the first of some files that is written, made or deleted. It keeps no process alive. */
export function pollFiles(files: () => Iterable<string>, onChange: (file: string) => void): NodeJS.Timeout {
  const findChange = trackFiles(files);
  const poll = (): void => {
    const file = findChange();
    if (file) onChange(file);
  };
  poll();
  return setInterval(poll, 250).unref();
}

/** Says why a restart comes. */
export function announceRestart(file: string): void {
  console.log(`${relativePath(process.cwd(), file)} has changed. Restarting.`);
}

/** Runs Node with some arguments, and again whenever one of the files changes. A failed run waits for the next change. */
export function supervise(args: string[], start: Report & { starts: number; moreFiles?: () => string[] }): void {
  const files = new Set(start.files);
  let { port, starts } = start;
  let more = start.moreFiles?.() ?? [];
  let child: ChildProcess | undefined;
  let reporter: ChildProcess | undefined;
  let queue = Promise.resolve();

  const stop = async ({ toRestart = false } = {}): Promise<void> => {
    const running = child;
    child = undefined;
    if (!running) return;
    const timer = setTimeout(() => running.kill('SIGKILL'), 5000);
    // Sending fails only if the process is ending anyway.
    if (toRestart && running === reporter) running.send(RESTART, () => {});
    else running.kill('SIGTERM');
    await once(running, 'exit');
    clearTimeout(timer);
  };
  const run = (): void => {
    // Open pages look for the server where it was.
    const words = args.map((word, index) =>
      port && /--port[ =]0$/.test(`${args[index - 1]} ${word}`) ? word.replace(/0$/, String(port)) : word,
    );
    const ports = port && { WEBPACK_DEV_SERVER_BASE_PORT: String(port), RSPACK_DEV_SERVER_BASE_PORT: String(port) };
    const env = { ...FIRST_ENV, ...ports, [STARTS]: String(starts++) };
    const started = (child = spawn(process.execPath, words, { env, stdio: ['inherit', 'inherit', 'inherit', 'ipc'] }));
    started.on('message', (report: Report) => {
      reporter = started;
      for (const file of report.files ?? []) files.add(file);
      port = report.port ?? port;
    });
    started.on('exit', (code) => {
      if (child !== started) return;
      child = undefined;
      if (code === 0) process.exit(0);
      console.error('Waiting for the next change.');
    });
  };

  const restart = (file: string): void => {
    announceRestart(file);
    more = start.moreFiles?.() ?? [];
    queue = queue.then(() => stop({ toRestart: true })).then(run);
  };
  pollFiles(() => [...files, ...more], restart).ref();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.removeAllListeners(signal);
    process.on(signal, () => void queue.then(() => stop()).then(() => process.exit(0)));
  }
  run();
}
