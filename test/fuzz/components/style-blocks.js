// What a component's <style> may hold, from the docs of Vue and Svelte. "ID" becomes the id of the case.

/** The custom properties that the components of one case compete for. */
export const CONTESTED = ['--p0', '--p1', '--p2', '--p3'];

const URLS = [
  'url(./a.png)',
  'url(a.png)',
  'url("./a b.png")',
  'url(./a%20b.png)',
  'url(./small.png)',
  'url("./a.png?v=1#c")',
  'url(./sprite.svg#c)',
  'url(/public.png)',
  'url(@/shared.png)',
  `url("data:image/svg+xml,%3csvg xmlns='http://www.w3.org/2000/svg'/%3e")`,
];

const STRINGS = ['url(gone.png)', ':deep(.a) :global(.b)', '/* a */', 'é→😀', '`$&`', '\\201C'];

const RULES = [
  ({ pick }) => `.own { background-image: ${pick(URLS)} }`,
  ({ pick }) => `.own { --image: ${pick(URLS)}; mask-image: var(--image) }`,
  ({ pick }) => `.own::before { content: "${pick(STRINGS)}" }`,
  (_, n) => `.own { top: ${n}px }`,
  (_, n) => `.ID i { top: ${n}px }`,
  (_, n) => `.own { & > i { left: ${n}px } }`,
  (_, n) => `.own { top: ${n}px; i { b { left: ${n}px } } }`,
  (_, n) => `.own { &:not(.no) { left: ${n}px } @media (min-width: 1px) { right: ${n}px } }`,
  (_, n) => `.own { .ID & { right: ${n}px } }`,
  (_, n) => `@media (1px <= width) { .own { right: ${n}px } }`,
  (_, n) => `@supports (display: grid) { .own > i { right: ${n}px } }`,
  (_, n) => `@layer ID-layer { .own { right: ${n}px } }`,
  (_, n) => `:is(.own, .own i):where(p, i) { bottom: ${n}px }`,
  (_, n) => `.own:has(> i) { bottom: ${n}px }`,
  (_, n) => `@keyframes ID-k${n} { from, to { bottom: ${n}px } } .own { animation: ID-k${n} 1s paused }`,
  (_, n) => `.own { inset: ${n}px; top: 0 }`,
];

/** What each language adds. They read the files of `partials`. */
const BY_LANGUAGE = {
  scss: [
    (_, n) => `$n: ${n}px; .own { &-not { top: 0 } left: $n * 2 }`,
    (_, n) => `@mixin at($n) { right: $n } .own { @include at(${n}px) } // url(gone.png)\n`,
  ],
  less: [
    (_, n) => `@n: ${n}px; .own { left: (@n * 2) }`,
    (_, n) => `.at(@n) { right: @n } .own { .at(${n}px) } // url(gone.png)\n`,
  ],
};

const IMPORTS = {
  css: ['@import "./NAME.css";', '@import url(./NAME.css);', '@import "./NAME.css" screen;'],
  scss: ['@use "./NAME";', '@use "@/ID/FOLDER/NAME";'],
  less: ['@import "./NAME";', '@import "./NAME.less";'],
};

/** Declarations by which the order of the styles shows. */
export function contest({ some }, value) {
  return some(CONTESTED, 1, 3)
    .map((name) => `${name}: "${value}"`)
    .join('; ');
}

/** The text of one style block, and the file that it imports. `extras` are the rules that only its framework knows. */
export function styleBlock(dice, { name, language = 'css', extras, shared }) {
  const { pick, chance, int, times, shuffle } = dice;
  const kinds = [...RULES, ...(BY_LANGUAGE[language] ?? []), ...extras, ...extras];
  const rules = times(int(1, 3), () => pick(kinds)(dice, int(1, 999)));
  const body = shuffle([...rules, `${shared} { ${contest(dice, name)} }`]).join('\n');
  if (!chance(0.25)) return { text: body, files: {} };
  const partial = `${name}-partial`;
  // Vite scopes what a CSS @import brings, and vue-loader does not. This matches the same either way, with no specificity.
  const selector = `:where([data-component='ID ${name.split('-')[0]}'])`;
  return {
    text: `${pick(IMPORTS[language]).replace('NAME', partial)}\n${body}`,
    files: { [`${partial}.${language}`]: `${selector} { z-index: ${int(1, 999)} }` },
  };
}
