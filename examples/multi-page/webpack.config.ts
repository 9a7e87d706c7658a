import { byMode, merge, mockApi, pages } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

export default byMode({
  common: merge(common(), pages()),
  development: merge(development(), mockApi()),
  production: production(),
});
