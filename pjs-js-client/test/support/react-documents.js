// Scenes for useDocument. The page's query names one, and the test steers it through `setScene`.
import React, { createElement as h, startTransition, StrictMode, Suspense, useState } from 'react';
import { useDocument, usePjs, usePjsState, useSuspensePjs } from '../../src/react.js';

/** Everything that was ever rendered, committed or not. */
export const rendered = [];

export function Title({ url, options }) {
  const doc = useDocument(url, options);
  const { status, value } = usePjs(doc, '/title');
  const { state } = usePjsState(doc);
  const text = `${url} ${state} ${status} ${value}`;
  rendered.push(text);
  return h('p', null, text);
}

function FinalTitle({ url }) {
  return h('p', null, `${url} is ${useSuspensePjs(useDocument(url), '/title')}`);
}

const SCENES = {
  none: () => null,
  two: ({ url }) => [1, 2].map((key) => h(Title, { key, url, options: { headers: { a: 'b' } } })),
  activity: ({ url, mode }) => h(React.Activity, { mode }, h(Title, { url })),
  suspense: ({ url }) => h(Suspense, { fallback: 'waiting' }, h(FinalTitle, { url })),
};

export function App() {
  const [scene, setScene] = useState({ name: 'none' });
  globalThis.setScene = (next) => (next.inTransition ? startTransition(() => setScene(next)) : setScene(next));
  return h(StrictMode, null, h(SCENES[scene.name], scene));
}
