import { fromJson } from 'webpack-fragments';

export default fromJson('build.json');
