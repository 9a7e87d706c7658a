import type { Options } from '@swc/core';
import type { RuleSetRule } from 'webpack';
import type { Build } from '../../../core/build.js';
import { engineOf } from '../../../engine/engine-of.js';
import { rareLoader } from '../../../pipeline/scripts/rare-loader.js';
import { browsersOf, hasOldBrowsers } from '../../../project/browsers.js';
import { type Data, getIn, overlay, toArray } from '../../../support/data.js';
import { besideModule } from '../../../support/files.js';
import { type CompileSettings, frameworkNeeds } from './compile-settings.js';
import { SWC_GAPS, type SwcGap } from './swc-gaps.js';

/** SWC panics on a static field where it transpiles only the first of these. */
const CLASS_FEATURES = [
  'transform-class-properties',
  'transform-class-static-block',
  'transform-private-methods',
  'transform-private-property-in-object',
];

/** The options for SWC. Without settings, they are those that the plain fragment shows. */
export function swcOptions(settings: CompileSettings | undefined, overrides?: Data): Data {
  if (!settings) return overlay({ jsc: { transform: { react: { runtime: 'automatic' } } } }, overrides);
  const options: Options = {
    env: {
      targets: settings.targets,
      // Otherwise one bug of Safari 16 has every default and rest parameter transpiled to `arguments`.
      bugfixes: true,
      ...settings.polyfills,
      ...(settings.assignsFields && { include: CLASS_FEATURES }),
    },
    jsc: {
      ...(settings.assignsFields && { assumptions: { setPublicClassFields: true } }),
      transform: {
        react: { ...settings.jsx, development: settings.development, refresh: settings.refresh },
        ...(settings.legacyDecorators ? { legacyDecorator: true } : { decoratorVersion: '2023-11' as '2022-03' }),
        decoratorMetadata: settings.decoratorMetadata,
        useDefineForClassFields: settings.defineFields,
        verbatimModuleSyntax: settings.keepImports,
      },
    },
  };
  return overlay(options as Data, overrides);
}

/** A framework's options with the user's, whose plugins run as well. */
function joinSwcOptions(framework: Data = {}, user: Data = {}): Data {
  const plugins = [framework, user].flatMap((options) => toArray(getIn(options, ['jsc', 'experimental', 'plugins'])));
  return overlay(overlay(framework, user), plugins.length > 0 ? { jsc: { experimental: { plugins } } } : {});
}

/** SWC, between the loaders that work around its faults. Each of those runs only on the few files that need it. */
export function swcRule(
  settings: CompileSettings | undefined,
  overrides: Data | undefined,
  build?: Build,
): RuleSetRule {
  const engine = engineOf(build);
  if (!settings || !build) return engine.swcRule(swcOptions(undefined, overrides));
  const { forSwc, hasStylingPlugin, labelsTemplates } = frameworkNeeds(build);
  const applies = {
    accessors: settings.legacyDecorators,
    decoratedClasses: settings.legacyDecorators,
    emptyFields: settings.assignsFields,
    labelledTemplates: labelsTemplates,
    optionalCallees: hasOldBrowsers(browsersOf(build)),
    stylingTemplates: hasStylingPlugin,
  };
  const gaps = (Object.keys(applies) as SwcGap[]).filter((name) => applies[name]);
  const filter = new RegExp(gaps.map((name) => SWC_GAPS[name].filter.source).join('|'));
  const input = { loader: besideModule(import.meta.url, './swc-input.loader.js'), options: { gaps } };
  const helper = { loader: besideModule(import.meta.url, './decorator-helper.loader.js'), options: {} };
  const enums = { loader: besideModule(import.meta.url, './enum-metadata.loader.js'), options: {} };
  const afterLegacy = settings.decoratorMetadata ? [rareLoader(/_ts_metadata/, enums, build)] : [];
  return engine.swcRule(swcOptions(settings, joinSwcOptions(forSwc?.(), overrides)), {
    before: gaps.length > 0 ? [rareLoader(filter, input, build)] : [],
    after: settings.legacyDecorators ? afterLegacy : [rareLoader(/_apply_decs_2311/, helper, build)],
  });
}
