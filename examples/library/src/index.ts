import './price-tag.css';

/** An amount of cents as text, such as "€18.50". */
export function formatPrice(cents: number, currency = 'EUR'): string {
  return new Intl.NumberFormat('en', { style: 'currency', currency }).format(cents / 100);
}

/** An element that shows a price. */
export function priceTag(cents: number): HTMLElement {
  return Object.assign(document.createElement('span'), { className: 'price-tag', textContent: formatPrice(cents) });
}
