import { element } from '../../../shared/shell';

export default (items: string[]) => element('div', 'grid', ...items.map((name) => element('div', 'card', name)));
