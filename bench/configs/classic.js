// What tutorials teach.
import ReactRefreshPlugin from '@pmmmwh/react-refresh-webpack-plugin';
import autoprefixer from 'autoprefixer';
import CssMinimizerPlugin from 'css-minimizer-webpack-plugin';
import HtmlWebpackPlugin from 'html-webpack-plugin';
import MiniCssExtractPlugin from 'mini-css-extract-plugin';
import TerserPlugin from 'terser-webpack-plugin';

export default ({ WEBPACK_SERVE: isServing }) => ({
  mode: isServing ? 'development' : 'production',
  devtool: isServing ? 'cheap-module-source-map' : false,
  entry: './src/index.tsx',
  output: { filename: isServing ? '[name].js' : '[name].[contenthash:8].js', clean: true },
  resolve: { extensions: ['.tsx', '.ts', '.js'] },
  ...(process.env.BENCH_CACHE && { cache: { type: 'filesystem' } }),
  module: {
    rules: [
      {
        test: /\.[jt]sx?$/,
        exclude: /node_modules/,
        loader: 'babel-loader',
        options: {
          presets: ['@babel/preset-env', ['@babel/preset-react', { runtime: 'automatic' }], '@babel/preset-typescript'],
          plugins: isServing ? ['react-refresh/babel'] : [],
        },
      },
      {
        test: /\.css$/,
        use: [
          isServing ? 'style-loader' : MiniCssExtractPlugin.loader,
          { loader: 'css-loader', options: { importLoaders: 1, modules: { auto: true, namedExport: false } } },
          { loader: 'postcss-loader', options: { postcssOptions: { plugins: [autoprefixer()] } } },
        ],
      },
      { test: /\.svg$/, type: 'asset' },
    ],
  },
  plugins: [
    new HtmlWebpackPlugin({ template: 'src/index.html' }),
    isServing
      ? new ReactRefreshPlugin({ overlay: false })
      : new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' }),
  ],
  optimization: {
    minimizer: [new TerserPlugin(), new CssMinimizerPlugin()],
    runtimeChunk: 'single',
    splitChunks: { chunks: 'all' },
  },
  devServer: { host: 'localhost' },
});
