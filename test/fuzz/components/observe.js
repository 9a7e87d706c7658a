// This runs in the page, so it stands alone.

/** For each element of each case, its text, what it computes, and the files that it names, by their bytes. */
export async function observeComponents(contested) {
  const properties = 'top left right bottom order z-index content background-image mask-image'.split(' ');
  const contentOf = async (text) => {
    const url = new URL(text, location.href);
    const response = await fetch(url).catch(() => undefined);
    // A small image may be inlined, where its SVG is spelled anew.
    const isSvg = response?.headers.get('content-type').includes('svg');
    if (!response?.ok) return `fails ${text.slice(0, 60)}`;
    return `${isSvg ? 'SVG' : (await response.arrayBuffer()).byteLength}${url.hash}`;
  };
  const describe = async (node) => {
    const values = [undefined, '::before'].flatMap((pseudo) => {
      const style = getComputedStyle(node, pseudo);
      return [...properties, ...(pseudo || !node.matches('div, p') ? [] : contested)]
        .map((name) => [`${pseudo ?? ''}${name}`, style.getPropertyValue(name).replaceAll("'", '"')])
        .filter(([, value]) => !/^(auto|none|normal|0|)$/.test(value));
    });
    const styles = values.map(async ([name, value]) => {
      const url = /^url\("(.*)"\)$/.exec(value)?.[1];
      return `${name}: ${url ? await contentOf(url) : value}`;
    });
    const files = ['src', 'srcset', 'poster', 'href', 'xlink:href'].flatMap((name) => {
      const value = node.getAttribute(name);
      const urls = !value ? [] : name === 'srcset' ? value.match(/\S+(?= \dx)/g) : [value];
      return urls.map(async (url) => `${name}: ${await contentOf(url)}`);
    });
    if (node.matches('use')) files.push(node.href.baseVal.startsWith('data:') ? 'a data URL, which is refused' : '');
    const text = node.matches('b, u') ? node.textContent : '';
    return [node.localName, text, ...(await Promise.all([...styles, ...files]))].filter(Boolean).join('; ');
  };
  const results = [...document.querySelectorAll('section')].flatMap((root) =>
    [...root.querySelectorAll('*')].map(async (node, index) => [`${root.id} ${index}`, await describe(node)]),
  );
  return Object.fromEntries(await Promise.all(results));
}
