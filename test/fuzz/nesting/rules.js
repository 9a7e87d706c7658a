// Nested rules from the CSS Nesting spec, with an `&` in each place where it may stand.
// In a selector, "C" becomes a class, "T" a tag name, "K" a combinator and "O" an outer selector.
const OUTER = ['C', 'C', 'T', 'TC', 'CKC', 'CKT', 'C::before', '*', '#one', '[title="&"]', 'C:not(C)', ':is(C, T)KC'];
const INNER = [
  ['O', 'O', 'KO', '&KO', 'CK&', '&K&', 'CK&KC', 'KCK&'],
  ['&', '&&', '&C', 'C&', 'T&', '&:first-child', '&::before'],
  [':not(&)', 'C:not(&KC)', ':is(&, C)KC', ':where(&)C', ':is(& > *)', ':nth-child(1 of &)'],
].flat();
/** For the innermost rule alone, as a `:has()` in a `:has()` cannot be written without nesting. */
const INNERMOST = [...INNER, 'C:has(> &)'];
const GROUPS = ['@media screen', '@supports (top: 0)', '@layer named', '@layer'];

function selectorList({ pick, chance, times }, forms) {
  const parts = { C: ['.a', '.b', '.c'], T: ['p', 'div'], K: [' ', ' > ', ' + ', ' ~ '], O: OUTER };
  const fill = (form) => form.replace(/[CTKO]/g, (letter) => fill(pick(parts[letter])));
  return times(chance(0.25) ? 2 : 1, () => fill(pick(forms))).join(', ');
}

/** A rule with up to three levels below it. Each level may set the property, to a value that starts with `id`. */
export function nestedRule(dice, property, id) {
  const { pick, chance } = dice;
  const block = (depth) => {
    const declaration = (place) => `${property}: ${id}-${depth}-${place};`;
    if (depth === 0) return declaration('only');
    const inner = `${selectorList(dice, depth === 1 ? INNERMOST : INNER)} { ${block(depth - 1)} }`;
    const rule = chance(0.2) ? `${pick(GROUPS)} { ${inner} }` : inner;
    return [chance(0.3) && declaration('early'), rule, chance(0.15) && declaration('late')].filter(Boolean).join(' ');
  };
  return `${selectorList(dice, OUTER)} { ${block(pick([1, 2, 2, 3]))} }`;
}

/** Runs in the page. Fills it with elements, and gives what each property is on each of them. */
export function observeRules(properties) {
  const level = (depth) =>
    ['a', 'b', 'c', 'b a']
      .map((name, index) => {
        const [tag, title] = index % 2 ? ['section', '&'] : ['div', ''];
        return `<${tag} class="${name}" title="${title}">${depth ? level(depth - 1) : ''}<p class="${name}"></p></${tag}>`;
      })
      .join('');
  document.body.innerHTML = level(2);
  document.querySelector('.b').id = 'one';
  const styles = [...document.body.querySelectorAll('*')].flatMap((element) => [
    getComputedStyle(element),
    getComputedStyle(element, '::before'),
  ]);
  const valuesOf = (property) =>
    styles.flatMap((style, index) => {
      const value = style.getPropertyValue(property).trim();
      return value ? `${index}:${value}` : [];
    });
  return Object.fromEntries(properties.map((property) => [property, valuesOf(property).join(' ')]));
}
