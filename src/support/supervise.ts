import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { attempt } from './errors.js';
import { digest, isFile, relativePath } from './files.js';

/** Set in a supervised process, to the number of times that it has been started before. */
export const STARTS = 'WEBPACK_FRAGMENTS_STARTS';

/** Asks a supervised process that has reported to end. A signal would not tell it why, and on Windows ends it at once. */
export const RESTART = 'webpack-fragments:restart';

/** The variables that the command began with, before any part has added those of an env file. */
const FIRST_ENV = { ...process.env };

/** A file, with the digest of what it held when it was read. */
export type FileState = [file: string, content: string];

/** What a supervised process tells its supervisor. */
export interface Report {
  /** Files whose edit needs a restart. */
  files?: FileState[];
  port?: number;
}

/** Empty for a file that is missing or cannot be read, which is for its reader to report. */
const contentOf = (file: string): string => (isFile(file) && attempt(() => digest(fs.readFileSync(file)))) || '';

/** Notes what some files hold now. */
export function snapshot(files: string[]): FileState[] {
  return files.map((file) => [file, contentOf(file)]);
}

/** A function that names a file that has been written, made or deleted since its snapshot, once for each change. */
export function trackFiles(files: () => Iterable<FileState>): () => string | undefined {
  const known = new Map<string, { time?: number; content: string }>();
  return () => {
    const [changed] = [...files()].filter(([file, first]) => {
      const [last, time] = [known.get(file), fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs];
      if (last && last.time === time) return false;
      const content = contentOf(file);
      known.set(file, { time, content });
      return content !== (last?.content ?? first);
    });
    return changed?.[0];
  };
}

/** Calls `onChange` with the first of some files that is written, made or deleted. It keeps no process alive. */
export function pollFiles(files: () => Iterable<FileState>, onChange: (file: string) => void): NodeJS.Timeout {
  const findChange = trackFiles(files);
  const poll = (): void => {
    const file = findChange();
    if (file) onChange(file);
  };
  return setInterval(poll, 250).unref();
}

/** Says why a restart comes. */
export function announceRestart(file: string): void {
  console.log(`${relativePath(process.cwd(), file)} has changed. Restarting.`);
}

/** Runs Node with some arguments, and again whenever one of the files changes. A failed run waits for the next change. */
export function supervise(args: string[], start: { starts: number; port?: number; files: () => string[] }): void {
  const reported = new Map<string, string>();
  let { port, starts } = start;
  let files = snapshot(start.files());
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
      for (const [file, content] of report.files ?? []) reported.set(file, content);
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
    files = snapshot(start.files());
    queue = queue.then(() => stop({ toRestart: true })).then(run);
  };
  pollFiles(() => [...files, ...reported], restart).ref();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.removeAllListeners(signal);
    process.on(signal, () => void queue.then(() => stop()).then(() => process.exit(0)));
  }
  run();
}
