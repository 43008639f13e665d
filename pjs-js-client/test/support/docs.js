import { readFileSync } from 'node:fs';

/** The `js` blocks of a Markdown page, given by its path from the root of the repository. */
export const codeIn = (page) =>
  [...readFileSync(new URL(`../../../${page}`, import.meta.url), 'utf8').matchAll(/^```js\n(.*?)^```$/gms)].map(
    ([, code]) => code,
  );

export const importText = (code) => import(`data:text/javascript,${encodeURIComponent(code)}`);
