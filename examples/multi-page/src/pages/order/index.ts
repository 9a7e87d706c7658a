import { element, getJson, main } from '../../shared/shell';

interface Order {
  step: string;
  note: string;
  trade: { amount: number; paid: boolean };
}

function show(heading: string, ...lines: string[]): void {
  main.replaceChildren(
    element('div', 'card', element('h1', '', heading), ...lines.map((line) => element('p', '', line))),
  );
}

show('Loading…');
getJson<Order>('/api/orders/1042').then(
  ({ step, note, trade }) => show(step, note, `€${trade.amount.toFixed(2)}, ${trade.paid ? 'paid' : 'not paid yet'}`),
  (error: Error) => show('Something went wrong', error.message),
);
