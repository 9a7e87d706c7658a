import { devServer, merge, sourceMaps } from 'webpack-fragments';
import common from './webpack.common.ts';

export default merge(common, { mode: 'development' }, sourceMaps(), devServer());
