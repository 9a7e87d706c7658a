import * as v from 'valibot';
import type { Configuration, RuleSetRule } from 'webpack';
import type { Build } from '../../core/build.js';
import { type FILE_TYPES, STYLE_FILE, filesOf, queryFlag } from '../../pipeline/rules/file-types.js';
import { platformOf } from '../../project/platform.js';
import { hasNamedParts, isSprite } from './sprite.js';

/** A size below which a file becomes a data URL. */
export const byteLimit = v.pipe(v.number(), v.minValue(0));

/** The fragment of a part whose files are imported as URLs. */
export function assetFragment(part: keyof typeof FILE_TYPES, inlineLimit: number, build?: Build): Configuration {
  const userCondition = build?.config.module.parser.asset?.dataUrlCondition;
  const findsSprites = part === 'loadImages' && inlineLimit > 0 && build && !platformOf(build).isSelfContained;
  const bySize =
    inlineLimit > 0
      ? { type: 'asset', parser: { dataUrlCondition: userCondition ?? { maxSize: inlineLimit } } }
      : { type: 'asset/resource' };
  const choices: RuleSetRule[] = [
    // A converted image is always a file: a data URL would get the type of the original.
    { resourceQuery: /[?&]as=/, type: 'asset/resource' },
    { resourceQuery: queryFlag('inline'), type: 'asset/inline' },
    ...(build && platformOf(build).isSelfContained ? [{ dependency: 'url', type: 'asset/inline' }] : []),
    // A part of an SVG sprite cannot be addressed in a data URL. A script may add the fragment later.
    { resourceFragment: /./, type: 'asset/resource' },
    // A style cannot, which spares a look into the file for each url().
    ...(findsSprites
      ? [
          { issuer: STYLE_FILE, ...bySize },
          { resource: { and: [/\.svg$/i, isSprite] }, type: 'asset/resource' },
          // Vue takes the fragment off each URL in a template before it imports the file.
          { issuer: /\.vue(\.\w+)?$/i, resource: { and: [/\.svg$/i, hasNamedParts] }, type: 'asset/resource' },
        ]
      : []),
    bySize,
  ];
  const rule = { test: filesOf(part), resourceQuery: { not: [queryFlag('raw', 'url', 'react')] }, oneOf: choices };
  return { module: { rules: [rule] } };
}
