import { html, loadCss, loadImages, loadScripts, merge } from 'webpack-fragments';

export default merge(loadScripts(), loadCss(), loadImages(), html({ title: 'Basic' }));
