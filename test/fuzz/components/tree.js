// One small app of components, in any framework.
import path from 'node:path';
import { image, svg } from '../../support/index.js';
import { inFolder } from '../cases.js';
import { contest } from './style-blocks.js';

const NAMES = ['App', 'Child One', 'Ребёнок', 'sub/Leaf', 'sub/index'];

const images = { 'sprite.svg': svg(9).replace('<circle', '<circle id="c"') };
for (const [name, width] of Object.entries({ 'a.png': 50, 'small.png': 2, 'a b.png': 51, 'UP.PNG': 54 }))
  images[name] = await image(width);

/** The files that every case may name. */
export const SHARED_FILES = { 'public/public.png': await image(55), 'src/shared.png': await image(56) };

/** Two or three components in the folder `id`. `rewrite(dice, index)` gives other files for one of them. */
export function treeCase(dice, id, { extension, component, mount }) {
  const names = dice.some(NAMES, 2, 3).map((name) => `${name}.${extension}`);
  const parents = names.map((_, index) => (index ? dice.int(0, index - 1) : undefined));
  // Two lazy chunks would race, and the order of their styles with them.
  const lazyIndex = dice.chance(0.3) ? dice.int(1, names.length - 1) : undefined;

  const rewrite = (choices, index) => {
    const folder = path.posix.dirname(names[index]);
    const name = `n${index}`;
    const children = names.flatMap((file, number) => {
      if (parents[number] !== index) return [];
      const [tag, request] = [`Child${number}`, `./${path.posix.relative(folder, file)}`];
      return { tag, request, statement: `import ${tag} from '${request}';`, isLazy: number === lazyIndex };
    });
    const sheets = choices.some([`${name}-a.css`, `${name}-b.scss`], 0, 2);
    const { text, files } = component(choices, {
      name,
      children,
      imports: sheets.map((file) => `import './${file}';`),
    });
    const all = {
      ...Object.fromEntries(sheets.map((file) => [file, `.ID { ${contest(choices, file)} }`])),
      ...files,
      [path.posix.basename(names[index])]: text,
    };
    const saved = (source) => {
      const own = source.replace(/\bID\b/g, id).replaceAll('FOLDER/', folder === '.' ? '' : `${folder}/`);
      return choices.pick([own, own, own, `\uFEFF${own}`, own.replaceAll('\n', '\r\n')]);
    };
    return inFolder(folder, Object.fromEntries(Object.entries(all).map(([file, source]) => [file, saved(source)])));
  };

  const files = Object.assign(
    { ...images, ...inFolder('sub', images), 'index.js': `import Root from './${names[0]}';\n${mount}` },
    ...names.map((_, index) => rewrite(dice, index)),
  );
  return { id, files, count: names.length, rewrite };
}

/** An entry that mounts each case in an element of its own. */
export function entryOf(cases) {
  return `${cases.map(({ id }) => `import { mount as ${id} } from './${id}/index.js';`).join('\n')}
    for (const [id, mount] of Object.entries({ ${cases.map(({ id }) => id)} }))
      mount(document.body.appendChild(Object.assign(document.createElement('section'), { id })));`;
}
