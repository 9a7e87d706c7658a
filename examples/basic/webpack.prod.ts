import {
  cleanOutput,
  contentHashOutput,
  extractCss,
  merge,
  minifyCss,
  minifyJs,
  splitVendors,
} from 'webpack-fragments';
import common from './webpack.common.ts';

export default merge(
  common,
  { mode: 'production' },
  extractCss(),
  splitVendors(),
  contentHashOutput(),
  minifyJs(),
  minifyCss(),
  cleanOutput(),
);
