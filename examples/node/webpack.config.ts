import { nodeApp } from 'webpack-fragments/presets';

export default nodeApp();
