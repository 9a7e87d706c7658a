// The presets with react(). BENCH_PARTS names what a variant adds.
import { buildCache, byMode, loadScripts, merge, nativeCss, react, vendorDll } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

const ADDITIONS = {
  native: nativeCss,
  babel: () => loadScripts({ compiler: 'babel' }),
  threads: () => loadScripts({ threads: true }),
  dll: () => vendorDll({ packages: ['react', 'react-dom/client'] }),
};
const additions = (process.env.BENCH_PARTS ?? '')
  .split(',')
  .filter(Boolean)
  .map((name) => ADDITIONS[name]());

export default byMode({
  common: merge(common(), react(), ...additions),
  development: development(),
  production: merge(production(), process.env.BENCH_CACHE ? buildCache() : {}),
});
