import { definePart } from '../../core/part.js';
import { object } from '../../core/schema.js';
import { keepingLayerOrder } from './less-layers.js';
import { loadCss } from './load-css.js';
import { missingFragment, preprocessorFragment, preprocessorOptions, preprocessorUse } from './preprocessor.js';

/** Loads `.less`. A `url()` is relative to the file that holds it. */
export const loadLess = definePart({
  name: 'loadLess',
  options: object(preprocessorOptions),
  fallback: true,
  uses: [loadCss],
  fragment(options, build) {
    const missing = missingFragment('loadLess', ['less', 'less-loader'], options, build);
    if (missing) return missing;
    const use = preprocessorUse(['less', 'less-loader'], {}, options, build);
    if (build) use.options = { ...use.options, lessOptions: keepingLayerOrder(use.options?.lessOptions) };
    return preprocessorFragment('loadLess', [use], build);
  },
});
