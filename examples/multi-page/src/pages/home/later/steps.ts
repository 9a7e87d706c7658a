import { element } from '../../../shared/shell';

export default (items: string[]) => element('ol', '', ...items.map((step) => element('li', '', step)));
