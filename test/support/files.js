import sharp from 'sharp';

/** A seeded generator of numbers from 0 to 1. */
export function random(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

/** Bytes that do not compress. */
export function noise(length, seed = 1) {
  const next = random(seed);
  return Buffer.from(Array.from({ length }, () => next() * 256));
}

/** A square image of noise. From a width of 40 it is too large to inline. */
export function image(width, format = 'png') {
  return sharp(noise(width * width * 3, width), { raw: { width, height: width, channels: 3 } })
    .toFormat(format)
    .toBuffer();
}

export const svg = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${width}"><circle r="4"/></svg>`;

/** The files of a package in the project's node_modules. */
export function dependency(name, files, folder = `node_modules/${name}`) {
  const all = {
    'package.json': { name, version: '1.0.0' },
    ...(typeof files === 'string' ? { 'index.js': files } : files),
  };
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`${folder}/${file}`, content]));
}

/** The ways in which editors save one text. */
export const SAVED_AS = {
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 with CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
};

export const RED = 'rgb(255, 0, 0)';
export const GREEN = 'rgb(0, 128, 0)';
export const BLUE = 'rgb(0, 0, 255)';

export const REACT_APP = {
  'src/index.tsx': `import { createRoot } from 'react-dom/client';
    import { App } from './App';
    createRoot(document.getElementById('root')!).render(<App />);`,
  'src/App.tsx': `import { useState } from 'react';
    export function App() {
      const [count, setCount] = useState<number>(0);
      return <button onClick={() => setCount(count + 1)}>first {count}</button>;
    }`,
};
