import { loadSass, merge } from 'webpack-fragments';
import { miniProgram } from 'webpack-fragments/presets';

// --mode is the build type (development is debug, production is release), and --env stage=… the environment.
export default ({ stage = 'live' }: { stage?: string }) => merge(miniProgram({ env: { name: stage } }), loadSass());
