import { type Data, toArray } from '../../support/data.js';

/** What is used here of a node in Less's tree. */
interface LessNode {
  type: string;
  name?: string;
  rules?: LessNode[];
}

const isLayerStatement = ({ type, name, rules }: LessNode): boolean =>
  type === 'AtRule' && name?.toLowerCase() === '@layer' && !rules;

function keepAmongImports({ rules = [] }: LessNode): void {
  const lastImport = rules.findLastIndex(({ type }) => type === 'Import');
  for (const rule of rules.slice(0, Math.max(lastImport, 0)))
    if (isLayerStatement(rule)) Object.defineProperty(rule, 'type', { value: 'Import' });
}

/**
 * As Less prints a sheet, it moves each node of the type "Import" to the top, above an `@layer` statement too, and so
 * changes the order of the layers. This plugin gives the statements before an import that type as well.
 */
const LAYER_ORDER_PLUGIN = {
  install(_: unknown, manager: { addVisitor(visitor: { run(root: LessNode): void }): void }): void {
    manager.addVisitor({ run: keepAmongImports });
  },
};

/** less-loader's `lessOptions`, which may be a function, with that plugin. */
export function keepingLayerOrder(options: unknown = {}): unknown {
  if (typeof options === 'function') return (loader: unknown) => keepingLayerOrder(options(loader));
  return { ...(options as Data), plugins: [...toArray((options as Data).plugins), LAYER_ORDER_PLUGIN] };
}
