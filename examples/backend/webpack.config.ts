import webpack from 'webpack';
import { byMode, extractCss, integrity, manifest, merge, sourceMaps } from 'webpack-fragments';
import { common, production } from 'webpack-fragments/presets';

export default byMode({
  // The server writes the HTML, from the manifest.
  common: merge(common({ html: false }), extractCss(), manifest(), {
    entry: ['./src/index.ts'],
    output: { publicPath: '/static/' },
  }),
  development: merge(sourceMaps(), {
    entry: ['webpack-hot-middleware/client.js?reload=true'],
    plugins: [new webpack.HotModuleReplacementPlugin()],
  }),
  production: merge(production(), integrity()),
});
