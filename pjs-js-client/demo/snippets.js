// The code to copy: what the page has just done, as an application would write it.
import { byId, setText } from './dom.js';

/** @typedef {Record<string, string>} Snippets Code, by the name of its language. */

const language = byId('language', HTMLSelectElement);
const code = byId('code', HTMLElement);
const copy = byId('copy', HTMLElement);
/** @type {Snippets} */
let shown = {};

const literal = JSON.stringify;
/** @param {string} text */
const shellWord = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/**
 * @param {string} url
 * @param {string[]} parameters
 */
const curl = (url, parameters) =>
  [
    `curl -NG ${shellWord(url)}`,
    "-H 'Accept: application/pjs+ndjson'",
    ...parameters.map((parameter) => `--data-urlencode ${shellWord(parameter)}`),
  ].join(' \\\n  ');

/**
 * @param {string} url
 * @param {string[]} rules
 * @param {string} pointer A value of the first screen.
 * @returns {Snippets}
 */
export function loadSnippets(url, rules, pointer) {
  const rulesCode = `const rules = ${literal(rules, null, 2)};`;
  return {
    JavaScript: `import { load } from "@pjs/client";

${rulesCode}
const doc = load(${literal(url)}, { rules });
console.log(await doc.when(${literal(pointer)})); // as soon as it is final
console.log(await doc.done); // the whole document`,
    React: `import { useDocument, usePjs } from "@pjs/client/react";

${rulesCode}

export function Screen() {
  const doc = useDocument(${literal(url)}, { rules });
  const { status, value } = usePjs(doc, ${literal(pointer)});
  return <h1>{status === "final" ? JSON.stringify(value) : status}</h1>;
}`,
    curl: curl(
      url,
      rules.map((rule) => `pjs_rule=${rule}`),
    ),
  };
}

/**
 * @param {string} url
 * @returns {Snippets}
 */
export const listSnippets = (url) => ({
  JavaScript: `import { load } from "@pjs/client";

const doc = load(${literal(url)});
// It does not wait for the 15,000 rows before these.
console.log(await doc.want("/sales", { from: 15000, to: 15020 }));`,
  React: `import { useEffect } from "react";
import { usePjs } from "@pjs/client/react";

export function Row({ doc, index }) {
  const from = index - (index % 20); // rows that want the same page share a request
  useEffect(() => {
    const leaving = new AbortController();
    doc.want("/sales", { from, to: from + 20, signal: leaving.signal })
      .catch((error) => error.kind === "aborted" || console.error(error));
    return () => leaving.abort();
  }, [doc, from]);
  const { status, value } = usePjs(doc, \`/sales/\${index}\`);
  return <p>{status === "final" ? value.product : status}</p>;
}`,
  curl: curl(url, ['pjs_at=/sales', 'pjs_rows=15000:15020']),
});

/**
 * @param {string} url
 * @returns {Snippets}
 */
export const watchSnippets = (url) => ({
  JavaScript: `import { load } from "@pjs/client";

const doc = load(${literal(url)}, { watch: true });
for await (const ticker of doc) console.log(ticker.prices?.[0]);`,
  React: `import { useDocument, usePjs } from "@pjs/client/react";

export function Price() {
  const doc = useDocument(${literal(url)}, { watch: true });
  return <b>{usePjs(doc, "/prices/0/price").value}</b>;
}`,
  curl: curl(url, ['pjs_watch=true']),
});

/** @param {Snippets} snippets */
export function showSnippets(snippets) {
  shown = snippets;
  setText(code, shown[language.value] ?? '');
  setText(copy, 'Copy');
}

language.addEventListener('change', () => showSnippets(shown));
copy.addEventListener('click', async () => {
  try {
    await navigator.clipboard.writeText(code.textContent ?? '');
    setText(copy, 'Copied');
  } catch {
    // A page that is not served securely has no clipboard.
    getSelection()?.selectAllChildren(code);
    setText(copy, 'Selected');
  }
});
