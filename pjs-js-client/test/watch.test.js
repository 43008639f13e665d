import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../src/index.js';
import { complete, deliver, edit, lines, patch, scripted, skeleton, until } from './support/mock.js';

const whole = (value, version) => [skeleton({}, { id: version }), patch(1, '', value), complete(2, { version })];
const update = (base, change, version) => [edit(0, '', change, { base }), complete(1, { version })];

async function watching(t, options) {
  const server = await scripted(t);
  const doc = load(server.url, { watch: true, retryDelay: 0, ...options });
  t.after(() => doc.close());
  const first = await server.next();
  assert.equal(first.url, '/?pjs_since=0&pjs_watch=true');
  await deliver(first, doc, ...whole({ a: 1, b: 1 }, 'A'));
  return { server, doc, first };
}

test('a watch shows only whole versions, and its loop ends with close()', async (t) => {
  const { doc, first } = await watching(t);
  const seen = [];
  const loop = (async () => {
    for await (const value of doc) seen.push(value);
  })();
  await deliver(first, doc, edit(0, '', { a: 2 }, { base: 'A' }));
  assert.deepEqual([doc.value, doc.version], [{ a: 1, b: 1 }, 'A']);
  await deliver(first, doc, edit(1, '/b', 2), complete(2, { version: 'B' }));
  await deliver(first, doc, ...whole({ c: 3 }, 'C').slice(0, 2));
  assert.deepEqual([doc.value, doc.version, doc.status('')], [{ a: 2, b: 2 }, 'B', 'final']);
  await deliver(first, doc, complete(2, { version: 'C' }));
  doc.close();
  await loop;
  assert.deepEqual(seen, [{ a: 1, b: 1 }, { a: 2, b: 2 }, { c: 3 }]);
  assert.deepEqual([doc.state, doc.error, doc.stale, doc.watching], ['complete', undefined, true, false]);
});

test('U4: with sections, each is shown when it is whole, and a break goes on from the base', async (t) => {
  const { server, doc, first } = await watching(t, { sections: true });
  await deliver(first, doc, edit(0, '/a', 2, { base: 'A' }), edit(1, '/b', 'half', { more: true }));
  assert.deepEqual(
    [doc.value, doc.save().value],
    [
      { a: 2, b: 1 },
      { a: 1, b: 1 },
    ],
  );
  first.response.destroy();
  const second = await server.next();
  assert.equal(second.query.get('pjs_since'), 'A');
  await deliver(second, doc, edit(0, '/b', 3, { base: 'A' }));
  assert.deepEqual(doc.value, { a: 2, b: 1 });
  await deliver(second, doc, edit(1, '/a', 2), complete(2, { version: 'B' }));
  assert.deepEqual(doc.value, { a: 2, b: 3 });
});

test('a watch reconnects without limit, is stale meanwhile, and ends when it is refused', async (t) => {
  const { server, doc, first } = await watching(t);
  first.send({ type: 'error', seq: 0, code: 'expired', message: 'come back' });
  for (const status of [503, 500, 502, 429, 504, 503]) (await server.next()).response.writeHead(status).end();
  const back = await server.next();
  assert.deepEqual([doc.stale, doc.state, back.url], [true, 'complete', '/?pjs_since=A&pjs_watch=true']);
  await deliver(back, doc, complete(0, { base: 'A', version: 'A' }));
  assert.equal(doc.stale, false);
  assert.equal(doc.value, await doc.done);
  back.response.end();
  (await server.next()).response.writeHead(401).end();
  await until(doc, () => doc.error);
  assert.deepEqual([doc.error.status, doc.stale, doc.watching, doc.status('/a')], [401, true, false, 'final']);
  const again = doc.retry();
  (await server.next()).send(...update('A', { a: 5 }, 'B'));
  assert.deepEqual(await again, { a: 5, b: 1 });
});

test('U10: a whole load within a watch is resumed', async (t) => {
  const { server, doc, first } = await watching(t);
  const frames = whole({ c: 3 }, 'C');
  await deliver(first, doc, frames[0]);
  first.response.destroy();
  const second = await server.next();
  assert.equal(second.url, '/?pjs_after=C%3A0&pjs_since=A&pjs_watch=true');
  await deliver(second, doc, ...frames.slice(1), ...update('C', { c: 4 }, 'D'));
  assert.deepEqual(doc.value, { c: 4 });
});

test('maxBytes holds for each version of a watch, not for all', async (t) => {
  const { doc, first } = await watching(t, { maxBytes: 400 });
  for (let a = 0; a < 10; a++) await deliver(first, doc, ...update('A', { a }, 'A'));
  first.send(...update('A', 'x'.repeat(400), 'B'));
  await until(doc, () => doc.error);
  assert.deepEqual([doc.error.kind, doc.get('/a')], ['limit', 9]);
});

test('refresh() asks for a version, then for the difference, and calls that overlap share a request', async (t) => {
  const server = await scripted(t);
  const doc = load(server.url);
  assert.equal(doc.save(), undefined);
  (await server.next()).end(skeleton({}), patch(1, '', { a: 1 }), complete(2));
  await doc.done;
  const refreshes = [doc.refresh(), doc.refresh(), doc.refresh()];
  (await server.next()).end(...whole({ a: 2 }, 'A'));
  const third = await server.next();
  assert.deepEqual([doc.state, doc.value], ['loading', { a: 2 }]);
  third.end(...update('A', { a: 3 }, 'B'));
  assert.deepEqual(await Promise.all(refreshes), [{ a: 2 }, { a: 3 }, { a: 3 }]);
  assert.deepEqual(
    server.requests.map(({ url }) => url),
    ['/', '/?pjs_since=0', '/?pjs_since=A'],
  );
});

test('a saved version is shown at once, and one that an update does not fit is replaced by retry()', async (t) => {
  const server = await scripted(t);
  const visit = load(server.url, { from: null });
  (await server.next()).end(...whole({ a: 1 }, 'A'));
  await visit.done;
  const doc = load(server.url, { from: JSON.parse(JSON.stringify(visit.save())) });
  assert.deepEqual([doc.value, doc.version, doc.stale, doc.status('/a')], [{ a: 1 }, 'A', true, 'final']);
  (await server.next()).end(...update('A', { gone: ['remove'] }, 'B'));
  await assert.rejects(doc.done, { kind: 'protocol' });
  doc.retry();
  (await server.next()).end(...whole({ a: 2 }, 'B'));
  assert.deepEqual([await doc.done, doc.stale], [{ a: 2 }, false]);
  assert.deepEqual(
    server.requests.map(({ query }) => query.get('pjs_since')),
    ['0', 'A', '0'],
  );
});

test('a load in which a part fails does not replace the version held', async () => {
  const failure = { type: 'error', seq: 1, path: '/a', code: 'part_failed', message: 'no' };
  const text = lines(skeleton({}), failure, complete(2, { partial: true }));
  const fetch = async () => new Response(text, { headers: { 'content-type': 'application/pjs+ndjson' } });
  const doc = load('/', { fetch, from: { version: 'A', value: { a: 1 } } });
  await assert.rejects(doc.done, { path: '/a' });
  assert.deepEqual([doc.value, doc.version, doc.stale], [{ a: 1 }, 'A', true]);
});
