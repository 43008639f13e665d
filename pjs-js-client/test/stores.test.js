import assert from 'node:assert/strict';
import { test } from 'node:test';
import { derived, get } from 'svelte/store';
import { reactive, ref } from 'vue';
import { createHttpTransport, load, PjsClient } from '../src/index.js';
import { answering, complete, lines, patch, skeleton } from './support/mock.js';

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
