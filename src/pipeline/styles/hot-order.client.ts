// Runs in the browser. A hot update appends each new <style>, where it overrides the rules that should override it.
// This puts the tags back in the order of their imports, as a reload would.

type Id = string | number;

interface Module {
  exports: unknown;
  /** What it has required, in order. */
  children: Id[];
}

interface Execution {
  id: Id;
  module: Module;
  factory(...args: unknown[]): unknown;
}

declare const __webpack_require__: { i: ((execution: Execution) => void)[] };
declare const fragmentsUniqueName: string;
type Meta = ImportMeta & { webpackHot: { addStatusHandler(handler: (status: string) => void): void } };

/** The modules that have run, with what they required meanwhile. A dynamic import comes later, and is a root. */
const records = new Map<Id, { module: Module; imports: Id[] }>();
const roots = new Set<Id>();
let depth = 0;
let hasOtherImports = false;
/** The tags from before the update that is being applied. */
let oldTags: Set<Element> | undefined;
/** Once imports have changed, a style may have run before the lazy chunk that now has it. */
let isRearranged = false;
let isDue = false;

function addRoot(id: Id): void {
  roots.add(id);
  if (!isRearranged || isDue) return;
  isDue = true;
  void Promise.resolve().then(() => {
    isDue = false;
    restoreOrder(oldTags || new Set(styleTags()));
  });
}

function record(execution: Execution): void {
  const { id, factory } = execution;
  execution.factory = function (this: unknown, ...args: unknown[]) {
    // A module that an update runs again has its place already.
    if (depth++ === 0 && !(oldTags && records.has(id))) addRoot(id);
    try {
      return factory.apply(this, args);
    } finally {
      depth--;
      const imports = execution.module.children.slice();
      const previous = records.get(id);
      if (previous && previous.imports.join() !== imports.join()) hasOtherImports = true;
      records.set(id, { module: execution.module, imports });
    }
  };
}

/** The modules in the order in which a fresh page would finish running them. */
function runOrder(): Id[] {
  const seen = new Set<Id>();
  const order: Id[] = [];
  const visit = (id: Id): void => {
    if (seen.has(id) || !records.has(id)) return;
    seen.add(id);
    records.get(id)!.imports.forEach(visit);
    order.push(id);
  };
  roots.forEach(visit);
  return order;
}

const styleTags = (): Element[] => Array.from(document.querySelectorAll('head > style'));
const textKey = (css: string): string => `css ${css.split('\n/*# sourceMappingURL=data:')[0]}`;

/** The built-in CSS writes a module's id on its tag. style-loader does not, so its tags are known by their text. */
function keyOfTag(tag: Element): string {
  const bundler = ['webpack', 'rspack'].find((name) => tag.hasAttribute(`data-${name}`));
  if (!bundler) return textKey(tag.textContent);
  return tag.getAttribute(`data-${bundler}`)!.replace(`${fragmentsUniqueName || bundler}:`, 'id ');
}

function keyOfModule(id: Id): string {
  try {
    // css-loader exports a list of [id, text], with the styles that the file imports before its own.
    const exports = records.get(id)!.module.exports as { default?: unknown };
    const list = Array.isArray(exports) ? exports : exports.default;
    const own = Array.isArray(list) && 'i' in list && list.find((item) => item[0] === id);
    if (own) return textKey(own[1]);
  } catch {
    // A module that threw has exports that cannot be read.
  }
  return `id ${id}`;
}

function restoreOrder(old: Set<Element>): void {
  const byKey = new Map<string, Element[]>();
  for (const tag of styleTags()) {
    const key = keyOfTag(tag);
    byKey.set(key, (byKey.get(key) || []).concat(tag));
  }
  const tags = runOrder().flatMap((id) => (byKey.get(keyOfModule(id)) || []).splice(0, 1));
  // Old tags move only where they must, so that they keep their place among those of others, such as emotion's.
  tags.forEach((tag, index) => {
    const previous = tags[index - 1];
    if (!previous) {
      const firstOld = !old.has(tag) && tags.find((other) => old.has(other));
      if (firstOld) firstOld.before(tag);
    } else if (old.has(tag) ? isBefore(tag, previous) : previous.nextElementSibling !== tag) previous.after(tag);
  });
}

const isBefore = (one: Element, other: Element): boolean =>
  Boolean(one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING);

if ((import.meta as Meta).webpackHot && typeof document !== 'undefined') {
  __webpack_require__.i.push(record);
  (import.meta as Meta).webpackHot.addStatusHandler((status) => {
    if (status === 'dispose') oldTags = oldTags || new Set(styleTags());
    const old = oldTags;
    if (status !== 'idle' || !old) return;
    if (hasOtherImports || styleTags().some((tag) => !old.has(tag))) {
      isRearranged = true;
      restoreOrder(old);
    }
    oldTags = undefined;
    hasOtherImports = false;
  });
}
