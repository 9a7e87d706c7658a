import { element } from '../../../shared/shell';

export default function questions(items: string[]) {
  const pairs = items.map((item) => item.split('|'));
  return element(
    'div',
    'card',
    ...pairs.map(([question, answer]) => element('details', '', element('summary', '', question), answer)),
  );
}
