import { byMode } from 'webpack-fragments';
import { common, development, production } from 'webpack-fragments/presets';

// Tailwind needs no part: postcss.config.mjs is used because it is there.
export default byMode({ common: common(), development: development(), production: production() });
