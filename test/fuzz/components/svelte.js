// Svelte components, with the features in its docs on styling, TypeScript and runes.
import { styleBlock } from './style-blocks.js';

const GLOBALS = [
  (_, n) => `.ID :global(b) { order: ${n} }`,
  (_, n) => `.ID { :global(u) { order: ${n} } }`,
  (_, n) => `.ID :global { u { z-index: ${n} } }`,
  (_, n) => `@keyframes -global-ID-g${n} { from, to { order: ${n} } } :global(.ID u) { animation: ID-g${n} 1s paused }`,
];

const TEXTS = ['{label}', '{label?.length ?? 0}', 'é {`${label}!`} &amp; <!-- <style>p { top: 0 }</style> -->'];

/** Each gives a script that declares `label` and `size`. */
const SCRIPTS = [
  ({ head, size }) =>
    `<script>\n${head}\nlet { children } = $props();\nconst label = 'runes', size = ${size};\n</script>`,
  ({ head, size }) => `<script lang="ts">\n${head}
    import type { Snippet } from 'svelte';
    let { children, label = 'typed' }: { children?: Snippet; label?: string } = $props();
    const size = $derived(label.length + (${size} as number));\n</script>`,
  // An edit of a component with other exports goes to its importer, so at the root it would reload the page.
  ({ head, size, name }) => `<script module lang="ts">
    ${name === 'n0' ? `const Size = { Own: ${size} } as const;` : `export enum Size { Own = ${size} }`}\n</script>
    <script lang="ts">\n${head}\nlet { children } = $props();\nconst label = 'module', size = Size.Own;\n</script>`,
  ({ head, size, name, files }) => {
    files[`${name}-state.svelte.ts`] = `export class Counter {
      size: number = $state(${size});
      label = $derived(\`twice \${this.size * 2}\`);
    }`;
    return `<script>\n${head}\nimport { Counter } from './${name}-state.svelte.ts';
      let { children } = $props();\nconst { label, size } = new Counter();\n</script>`;
  },
];

function component(dice, { name, imports, children }) {
  const { pick, chance, int, shuffle } = dice;
  const language = pick([undefined, undefined, 'scss', 'less']);
  const block = styleBlock(dice, { name, language, extras: GLOBALS, shared: pick(['.ID', ':global(.ID)']) });
  const style = chance(0.85) ? `<style${language ? ` lang="${language}"` : ''}>\n${block.text}\n</style>` : '';
  const files = { ...block.files };
  const head = [
    `import url from './a.png';`,
    ...shuffle([...imports, ...children.flatMap((child) => (child.isLazy ? [] : child.statement))]),
  ].join('\n');
  const script = pick(SCRIPTS)({ head, size: int(1, 999), name, files });
  const uses = children.map(({ tag, request, isLazy }) => {
    const use = `<${tag}><u class="ID">${name}</u></${tag}>`;
    return isLazy ? `{#await import('${request}') then { default: ${tag} }}${use}{/await}` : use;
  });
  const markup = `<div class="ID" data-component="ID ${name}">
    <p class="ID own" style:z-index={size}><i><b>${pick(TEXTS)}</b></i></p><img src={url} alt="">
    ${uses.join('')}{@render children?.()}
  </div>`;
  return { files, text: shuffle([script, markup, style]).join('\n') };
}

export const svelte = {
  extension: 'svelte',
  component,
  mount: `import { mount as start } from 'svelte';\nexport const mount = (target) => start(Root, { target });`,
};
