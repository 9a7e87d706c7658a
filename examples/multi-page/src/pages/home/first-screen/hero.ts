import { element } from '../../../shared/shell';

export default (items: string[]) => element('p', '', items.join(' '));
