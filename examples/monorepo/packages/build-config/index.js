import { byMode, merge, sizeBudget } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

/** The config of every app in this repository. */
export function appConfig({ title }) {
  return byMode({
    common: common({ html: { title } }),
    development: development(),
    production: merge(production(), sizeBudget({ initial: '100 kB' })),
  });
}
