import { byMode, loadSass, merge, typeCheck, vue } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

export default byMode({
  common: merge(common({ html: { title: 'Packing list' } }), vue(), loadSass()),
  development: merge(development(), typeCheck()),
  production: production(),
});
