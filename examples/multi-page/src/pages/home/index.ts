import { element, main } from '../../shared/shell';
import hero from './first-screen/hero';
import products from './first-screen/products';
import './home.css';
import sections from './sections.json';

type Render = (items: string[]) => HTMLElement;

// What the first screen shows is bundled. Every other section is a chunk of its own.
const BUNDLED: Record<string, Render> = { hero, products };

for (const { type, title, items } of sections) {
  const section = element('section', type, element(type === 'hero' ? 'h1' : 'h2', '', title));
  main.append(section);
  if (type in BUNDLED) {
    section.append(BUNDLED[type](items));
    continue;
  }
  const observer = new IntersectionObserver(async (entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    const { default: render }: { default: Render } = await import(`./later/${type}.ts`);
    section.append(render(items));
  });
  observer.observe(section);
}
