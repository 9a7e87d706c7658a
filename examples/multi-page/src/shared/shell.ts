import './shell.css';

export const main = document.querySelector('main')!;

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

export async function getJson<T>(url: string): Promise<T> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The shop answered with ${response.status}.`);
  return response.json();
}

getJson<{ level: string; points: number }>('/api/account')
  .then(
    ({ level, points }) => `${level}, ${points} points`,
    () => 'Not signed in',
  )
  .then((text) => (document.getElementById('account')!.textContent = text));
