export * from './browser.js';
export * from './dev-server.js';
export * from './files.js';
export * from './project.js';
