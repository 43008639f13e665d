import { Component, createElement as h, StrictMode, Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { load } from '../../src/index.js';
import { usePjs, useSuspensePjs } from '../../src/react.js';

const doc = load('/doc');
const renders = (globalThis.renders = {});
const count = (name) => (renders[name] = (renders[name] ?? 0) + 1);

function Live({ pointer }) {
  const { value, status, length } = usePjs(doc, pointer);
  count(`live ${pointer}`);
  return h('p', null, `${pointer} ${status} ${JSON.stringify(value)} ${length ?? ''}`);
}

function Final({ pointer }) {
  const value = useSuspensePjs(doc, pointer);
  count(`final ${pointer}`);
  return h('p', null, `final ${pointer} ${JSON.stringify(value)}`);
}

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = (error) => ({ error });
  render() {
    return this.state.error ? h('p', null, this.state.error.message) : this.props.children;
  }
}

const places = ['/user', '/rows', '/late'].flatMap((pointer) => [
  h(Live, { pointer }),
  h(Boundary, null, h(Suspense, { fallback: h('p', null, `waiting for ${pointer}`) }, h(Final, { pointer }))),
]);
createRoot(document.querySelector('main')).render(h(StrictMode, null, ...places));
