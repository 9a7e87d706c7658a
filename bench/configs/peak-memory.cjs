// Preloaded into each build. Worker threads count towards the process's figure.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => require('node:fs').writeSync(2, `\npeak memory ${process.resourceUsage().maxRSS}\n`));
}
