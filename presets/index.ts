export { common } from './common.js';
export { development } from './development.js';
export { library } from './library.js';
export { miniProgram } from './mini-program.js';
export { nodeApp } from './node-app.js';
export { production } from './production.js';
