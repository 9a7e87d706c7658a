import { byMode, merge, react, sizeBudget } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

export default byMode({
  common: merge(common({ html: { title: 'Field notes', favicon: 'src/logo.svg' } }), react()),
  development: development(),
  production: merge(production(), sizeBudget({ initial: '150 kB' })),
});
