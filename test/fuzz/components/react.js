// React components with styles in templates, which the plugins of emotion and styled-components rewrite.

/** Declarations and nested rules, as they stand in a template. `size`, `side` and `mixin` are in scope. */
const PIECES = [
  'top: ${size}px;',
  'top: ${({ $size }) => $size}px;',
  '${side}: ${size}px ;',
  'inset: ${size}px ${size + 1}px;',
  'inset: 1px\n2px;',
  'top: calc( 1px + ${size}px );',
  'top: calc(${size}px - -1px);',
  'top: calc((1px + 2px) * ${size});',
  '${mixin}',
  '${mixin}; left: 3px;',
  '${size > 500 && mixin}\nright: 4px;',
  '/* top: 5px; */ left: 6px;',
  "/* it's ${size} */ left: ${size + 2}px;",
  '// top: ${size}px;\nright: ${size + 3}px;',
  "// it's a comment\nright: 7px;",
  'right: 8px; // a comment\n',
  'background-image: url(${url});',
  'background-image: url("${url}");',
  `mask-image: url("data:image/svg+xml,%3csvg xmlns='http://www.w3.org/2000/svg'/%3e");`,
  '&::before { content: "a  b ;  c : d"; }',
  '&::before { content: "a // b /* c */"; }',
  `&::before { content: 'a , "b" { c }'; }`,
  String.raw`&::before { content: "\\201C"; }`,
  String.raw`&::before { content: "\u201C\`"; }`,
  String.raw`&::before { content: "a\\A b\\\\n"; }`,
  '&::before { content: "é→😀 ${size}  px"; }',
  '& :first-child { order: 1; }',
  '&:first-child { order: 2; }',
  'i :not(u) { order: 3; }',
  '& > i , & b { order: 4; }',
  '& [class] , & [title="a  b"] { order: 5; }',
  '&& { order: 6; } order: 7;',
  '@media (min-width: 1px) and (max-width: ${size + 9000}px) { order: 8; }',
  '@supports not (display: nothing) { order: 9; }',
  'animation: ${fade} 1s paused;',
  '--p0: ${size} ${size};',
];

const IMPORTS = {
  emotion: `import styled from '@emotion/styled';\nimport { css, keyframes } from '@emotion/react';`,
  'styled-components': `import styled, { css, keyframes } from 'styled-components';`,
};

function componentFor(styling) {
  return ({ pick, int, times, shuffle }, { name, imports, children }) => {
    const template = () => `\`\n  ${times(int(1, 4), () => pick(PIECES)).join(pick(['\n  ', ' ']))}\n\``;
    const own = pick([
      () => `styled.p${template()}`,
      () => `styled('p')${template()}`,
      () => `styled(styled.p${template()})${template()}`,
    ]);
    const lazy = children.flatMap(({ tag, request, isLazy }) =>
      isLazy ? `const ${tag} = lazy(() => import('${request}'));` : [],
    );
    const text = `${IMPORTS[styling]}
      import { Suspense, lazy } from 'react';
      import url from './a.png';
      ${shuffle([...imports, ...children.flatMap((child) => (child.isLazy ? [] : child.statement))]).join('\n')}
      ${lazy.join('\n')}
      const size = ${int(1, 999)}, side = '${pick(['left', 'right'])}';
      const mixin = css\`bottom: \${size}px;\`;
      const fade = keyframes\`from, to { z-index: \${size}; }\`;
      const Own = ${own()};
      export default function Component({ children }) {
        return <div className="ID" data-component="ID ${name}">
          <Own $size={size}><i><b title="a  b">${name}</b></i></Own>
          <Suspense>${children.map(({ tag }) => `<${tag}><u className="ID" /></${tag}>`).join('')}</Suspense>{children}
        </div>;
      }`;
    return { files: {}, text };
  };
}

/** React with one styling library. */
export const reactWith = (styling) => ({
  extension: 'jsx',
  component: componentFor(styling),
  mount: `import { createElement } from 'react';
    import { createRoot } from 'react-dom/client';
    export const mount = (target) => createRoot(target).render(createElement(Root));`,
});
