// These tests replace the timers, which Node's own fetch uses too, so they have a process without sockets.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../src/index.js';
import { lines, NDJSON, skeleton } from './support/mock.js';

test('the wait between attempts doubles, and is at least Retry-After', async (t) => {
  const waits = [];
  const { setTimeout } = globalThis;
  t.mock.method(Math, 'random', () => 0);
  t.mock.method(globalThis, 'setTimeout', (call, millis) => (waits.push(millis), setTimeout(call)));
  const fetch = async () =>
    new Response('', { status: 503, headers: waits.length === 2 ? { 'retry-after': '7' } : {} });
  await assert.rejects(load('/', { fetch, idleTimeout: 0 }).done, { status: 503 });
  assert.deepEqual(waits, [500, 1000, 7000]);
});

test('silence after the skeleton fires the idle timeout, which a heartbeat puts off', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  let source;
  const body = new ReadableStream({ start: (controller) => (source = controller) });
  const doc = load('/', { fetch: async () => new Response(body, { headers: NDJSON }), idleTimeout: 1000 });
  for (const text of [lines(skeleton({})), '\n', '\n']) {
    source.enqueue(Buffer.from(text));
    await new Promise((resolve) => doc.subscribe(resolve));
    t.mock.timers.tick(999);
  }
  assert.equal(doc.state, 'loading');
  t.mock.timers.tick(1);
  await assert.rejects(doc.done, { kind: 'timeout', message: 'no data for 1000 ms' });
});
