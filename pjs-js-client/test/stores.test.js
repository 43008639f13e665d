import assert from 'node:assert/strict';
import { test } from 'node:test';
import { derived, get } from 'svelte/store';
import { createSSRApp, effectScope, h, reactive, ref, watchEffect } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { createHttpTransport, load, PjsClient } from '../src/index.js';
import { documentStore, valueStore } from '../src/svelte.js';
import { useDocument, usePjs } from '../src/vue.js';
import { answering, complete, deliver, driven, lines, patch, scripted, skeleton } from './support/mock.js';

const FRAMES = lines(skeleton({}), patch(1, '', { a: 1 }), complete(2));

test("a document and a client work inside Vue's ref and reactive", async (t) => {
  const { url } = await answering(t, FRAMES);
  const doc = ref(load(url));
  assert.equal(await doc.value.when('/a'), 1);
  const state = reactive({ client: new PjsClient({ transport: createHttpTransport({ baseUrl: url }) }) });
  assert.deepEqual(await state.client.stream({ document: 'd' }), { a: 1 });
});

test('a document is a Svelte store of itself', async (t) => {
  const doc = load((await answering(t, FRAMES)).url);
  assert.equal(get(doc), doc);
  const seen = [];
  derived(doc, ($doc) => $doc.value?.a).subscribe((a) => seen.push(a));
  await doc.done;
  assert.deepEqual(seen, [undefined, 1]);
});

/** The adapters load only where there is a window. */
function asBrowser(t) {
  globalThis.window = globalThis;
  t.after(() => delete globalThis.window);
}

const summary = ({ status, value }) => `${status} ${JSON.stringify(value)}`;

/** Sends a list in two steps, with a frame between them that leaves it alone. */
async function sendList(server, doc) {
  await deliver(server, doc, skeleton({ list: [1] }, { id: 's' }));
  await deliver(server, doc, patch(1, '', { other: 1 }));
  await deliver(server, doc, patch(2, '/list', [2], { at: 1, done: ['/list'] }));
}
const LIST_READINGS = ['loading undefined', 'loading [1]', 'final [1,2]'];

test('Vue: components share a load, see only their own changes, and the last to leave lets go', async (t) => {
  asBrowser(t);
  const server = await driven(t);
  const [first, second] = [effectScope(), effectScope()];
  const doc = first.run(() => useDocument(server.url));
  const seen = [];
  const frames = [];
  second.run(() => {
    const same = useDocument(server.url);
    const list = usePjs(same, '/list');
    watchEffect(() => seen.push(summary(list.value)), { flush: 'sync' });
    watchEffect(() => frames.push(same.value.progress.frames), { flush: 'sync' });
  });
  first.stop();
  await sendList(server, doc.value);
  assert.deepEqual(seen, LIST_READINGS);
  assert.equal(frames.at(-1), 3);
  second.stop();
  await server.closed;
  assert.equal(server.requests.length, 1);
});

test('Vue: a new URL drops the old data at once, and a failure has its error', async (t) => {
  asBrowser(t);
  const server = await scripted(t);
  const url = ref();
  const scope = effectScope();
  t.after(() => scope.stop());
  const doc = scope.run(() => useDocument(url));
  const title = scope.run(() => usePjs(doc, '/title'));
  assert.equal(doc.value, undefined);
  url.value = `${server.url}/old`;
  const old = await server.next();
  await deliver(old, doc.value, skeleton({ title: 'Old' }));
  assert.equal(title.value.value, 'Old');
  url.value = `${server.url}/new`;
  assert.equal(summary(title.value), 'loading undefined');
  await old.closed;
  (await server.next()).response.writeHead(404).end();
  await assert.rejects(doc.value.done);
  assert.equal(title.value.error.status, 404);
});

test('Svelte: a store loads while it has subscribers, and goes on where it stopped', async (t) => {
  asBrowser(t);
  const server = await scripted(t);
  const store = documentStore(server.url);
  const seen = [];
  const unsubscribe = valueStore(store, '/list').subscribe((reading) => seen.push(summary(reading)));
  const first = await server.next();
  await sendList(first, get(store));
  assert.deepEqual(seen, LIST_READINGS);
  unsubscribe();
  await first.closed;

  t.after(derived(store, ($doc) => $doc.state).subscribe((state) => seen.push(state)));
  const second = await server.next();
  assert.equal(second.query.get('pjs_after'), 's:2');
  second.end(complete(3));
  await get(store).done;
  assert.deepEqual(seen.slice(3), ['loading', 'complete']);
});

test('on a server, Vue and Svelte show a saved version and load nothing', async () => {
  const fetch = test.mock.fn();
  const options = { fetch, from: { version: 'v', value: { title: 'Saved' } } };
  const setup = () => {
    const title = usePjs(useDocument('/doc', options), '/title');
    return () => h('h1', title.value.value);
  };
  assert.equal(await renderToString(createSSRApp({ setup })), '<h1>Saved</h1>');
  const unsubscribe = documentStore('/doc', options).subscribe((doc) => assert.equal(doc.get('/title'), 'Saved'));
  await new Promise(setImmediate);
  unsubscribe();
  assert.equal(fetch.mock.callCount(), 0);
});
