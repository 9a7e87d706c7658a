import { library } from 'webpack-fragments/presets';

export default [
  library({ format: 'esm', declarations: true }),
  library({ format: 'cjs', declarations: true }),
  library({ format: 'umd', name: 'PriceTag' }),
];
