// One instance for all pages.
export const basket = { count: 0 };
