import type { LoaderContext } from 'webpack';
import { type Edit, applyEdits, findNodes, isMetadataGuard, parseScript } from '../../../support/syntax.js';

const HELPER = '_ts_design_type';

/** An enum, or one of its members, has the type of its values. Anything else that is no class is an `Object`. */
const HELPER_CODE = `
function ${HELPER}(type) {
  if (typeof type === "function" || type === undefined) return type;
  var values = Object(type) !== type ? [type] : Object.keys(type).filter(function (key) { return String(+key) !== key; }).map(function (key) { return Object.getOwnPropertyDescriptor(type, key).value; });
  function allAre(kind) { return values.length > 0 && values.every(function (value) { return typeof value === kind; }); }
  return allAre("number") ? Number : allAre("string") ? String : Object;
}`;

/**
 * SWC cannot see that an imported type is an enum, so its decorator metadata gives the enum itself where tsc gives
 * `Number` or `String`. ORMs and validators choose by that, so the type is found out as the code runs.
 */
export default function enumMetadataLoader(this: LoaderContext<unknown>, code: string, map?: string): void {
  if (!code.includes('_ts_metadata')) return this.callback(null, code, map);
  const guards = findNodes(
    parseScript(code),
    (node, around) => isMetadataGuard(node) && around.some(({ callee }) => callee?.name?.startsWith('_ts_metadata')),
  );
  const edits = guards.map(({ start, end }): Edit => [start, end, `${HELPER}(${code.slice(start, end)})`]);
  this.callback(null, edits.length > 0 ? applyEdits(code, edits) + HELPER_CODE : code, map);
}
