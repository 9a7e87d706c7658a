// Vue components, with the features in the docs of single-file components.
import { styleBlock } from './style-blocks.js';

const ASSETS = [
  '<img src="./a.png">',
  '<img src="./small.png">',
  '<img src="./a b.png">',
  '<img src="./a%20b.png">',
  '<img src="./UP.PNG">',
  '<img src="./a.png?url">',
  '<img src="@/shared.png">',
  '<img src="/public.png">',
  '<img srcset="./a.png 1x, ./small.png 2x">',
  '<video poster="./a.png"></video>',
  '<svg><use href="./sprite.svg#c" /></svg>',
  '<svg><image xlink:href="./a.png" /></svg>',
  `<img :src="url">`,
];

const TEXTS = ['{{ label }}', '{{ label?.length ?? 0 }}', 'é {{ `${label}!` }} &amp; <!-- <img src="./gone.png"> -->'];

const SCOPED = [
  (_, n) => `.ID :deep(b) { order: ${n} }`,
  (_, n) => `.ID { :deep(i) { order: ${n} } }`,
  (_, n) => `:slotted(u) { order: ${n} }`,
  (_, n) => `:global(.ID u) { z-index: ${n} }`,
];
const BOUND = [() => '.own { order: v-bind(size) }', () => `.own i { order: v-bind('size + 1') }`];
const IN_MODULES = [
  (_, n) => `.other { order: ${n} } .local { composes: other }`,
  (_, n) => `.local :global(.own) { order: ${n} }`,
];

/** Each gives a script that declares `label`, `size` and `url`. */
const SCRIPTS = [
  ({ head, size }) => `<script setup>\n${head}\nconst label = 'setup', size = ${size};\n</script>`,
  ({ head, size }) => `<script setup lang="ts">\n${head}
    enum Size { Own = ${size} }
    const { label = 'typed' } = defineProps<{ label?: string }>();
    const size = Size.Own satisfies number;\n</script>`,
  ({ head, size }) => `<script lang="ts">\nconst size: number = ${size};\n</script>
    <script setup lang="ts" generic="T extends string">\n${head}\nconst label = <T>'generic';\n</script>`,
  ({ head, size, tags }) => `<script>\n${head}
    export default { components: { ${tags} }, data: () => ({ label: 'options', size: ${size}, url }) };\n</script>`,
  ({ head, size, tags, name, files }) => {
    files[`${name}-script.ts`] = `${head}
      export default { components: { ${tags} }, setup: () => ({ label: 'outside' as string, size: ${size}, url }) };`;
    return `<script src="./${name}-script.ts" lang="ts"></script>`;
  },
];

function component(dice, { name, imports, children }) {
  const { pick, chance, int, times, some, shuffle } = dice;
  const files = {};
  const locals = [];
  const styles = times(int(0, 2), (index) => {
    const kind = pick(['', 'scoped', 'scoped', index === 0 ? 'module' : 'module="named"']);
    const language = pick([undefined, undefined, 'scss', 'less']);
    const isOutside = chance(0.15);
    const isModule = kind.startsWith('module');
    const extras = [...(kind === 'scoped' ? SCOPED : isModule ? IN_MODULES : []), ...(isOutside ? [] : BOUND)];
    const block = styleBlock(dice, {
      name: `${name}-${index}`,
      language,
      extras,
      shared: isModule ? ':global(.ID)' : '.ID',
    });
    if (isModule) locals.push(...['local', 'own', 'ID'].map((key) => `${index ? 'named' : '$style'}.${key}`));
    // Without a class of its case, a rule would reach the other cases.
    const text = kind ? block.text : block.text.replaceAll('.own', '.ID.own');
    const attributes = [kind, language ? `lang="${language}"` : pick(['', '', 'lang="css"', 'lang="postcss"'])];
    Object.assign(files, block.files);
    const body = isModule ? `${text}\n.local { top: 0 }` : text;
    if (!isOutside) return `<style ${shuffle(attributes).join(' ')}>\n${body}\n</style>`;
    const file = `${name}-${index}.${language ?? 'css'}`;
    files[file] = body;
    return `<style ${kind} src="./${file}"${language ? ` lang="${language}"` : ''}></style>`;
  });
  const head = [
    `import url from './a.png';`,
    `import { defineAsyncComponent } from 'vue';`,
    ...shuffle([...imports, ...children.flatMap((child) => (child.isLazy ? [] : child.statement))]),
    ...children.flatMap(({ tag, request, isLazy }) =>
      isLazy ? `const ${tag} = defineAsyncComponent(() => import('${request}'));` : [],
    ),
  ].join('\n');
  const tags = children.map(({ tag }) => tag).join(', ');
  const script = pick(SCRIPTS)({ head, size: int(1, 999), tags, name, files });
  const classes = `:class="[${locals}]"`;
  const template = `<template><div class="ID" ${classes} data-component="ID ${name}">
    <p class="ID own" ${classes}><i><b>${pick(TEXTS)}</b></i></p>${some(ASSETS, 0, 2).join('')}
    ${children.map(({ tag }) => `<${tag}><u class="ID">${name}</u></${tag}>`).join('')}<slot />
  </div></template>`;
  return { files, text: [...shuffle([script, template]), ...styles].join('\n') };
}

export const vue = {
  extension: 'vue',
  component,
  mount: `import { createApp } from 'vue';\nexport const mount = (target) => createApp(Root).mount(target);`,
};
