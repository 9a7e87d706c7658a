import { pluginReact } from '@rsbuild/plugin-react';

export default {
  plugins: [pluginReact()],
  html: { template: 'src/index.html' },
  performance: { buildCache: Boolean(process.env.BENCH_CACHE) },
};
