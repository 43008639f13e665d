import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { load, PjsError } from '../src/index.js';
import { answering, complete, deliver, driven, latch, lines, patch, skeleton } from './support/mock.js';

const statuses = (doc, expected) =>
  assert.deepEqual(
    Object.fromEntries(Object.keys(expected).map((pointer) => [pointer, doc.status(pointer)])),
    expected,
  );

test('D1, D2: status tells what is final, absent and still loading', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  assert.equal(doc.value, undefined);
  statuses(doc, { '': 'loading', '/x': 'loading' });
  await deliver(
    server,
    doc,
    skeleton({ tags: [], rows: [], user: {} }, { lengths: { '/rows': 2 }, done: ['/tags'] }),
    patch(1, '', { user: { note: null, bio: 'Once' } }, { open: ['/user/bio'] }),
  );
  statuses(doc, {
    '/tags': 'final',
    '/tags/0': 'absent',
    '/rows': 'loading',
    '/rows/1/id': 'loading',
    '/rows/2': 'absent',
    '/rows/length': 'absent',
    '/user/note': 'final',
    '/user/note/x': 'absent',
    '/user/bio': 'loading',
    '/user/constructor': 'loading',
  });
  assert.deepEqual([doc.length('/rows'), doc.length('/tags'), doc.length('/user')], [2, 0, undefined]);
  await deliver(server, doc, patch(2, '/user/bio', ' more', { done: ['/user'] }));
  statuses(doc, { '/user/bio': 'final', '/user/age': 'absent', '/other': 'loading' });
  await server.send(patch(3, '/rows', [{}, {}]), complete(4));
  await doc.done;
  statuses(doc, { '': 'final', '/rows/1': 'final', '/other': 'absent' });
  assert.equal(doc.state, 'complete');
  assert.throws(() => doc.status('rows'), /"rows" is not a JSON Pointer/);
  await assert.rejects(doc.when('/a~2'), TypeError);
});

test('when() resolves while the tail is held back, and with undefined for what is absent', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  const frames = [skeleton({ user: {}, rows: [] }), patch(1, '/user', { name: 'Ada' }, { done: ['/user'] })];
  await server.send(...frames);
  assert.deepEqual(await doc.when('/user'), { name: 'Ada' });
  assert.equal(await doc.when('/user/age'), undefined);
  assert.equal(doc.state, 'loading');
  assert.deepEqual(doc.progress, { frames: 2, bytes: lines(...frames).length });
  doc.close();
});

test('thirty frames and an immediate close all reach a slow consumer', async (t) => {
  const patches = Array.from({ length: 29 }, (_, i) => patch(i + 1, '', [i], { at: i }));
  const { url } = await answering(t, lines(skeleton([]), ...patches, complete(30)));
  const seen = [];
  const doc = load(url, { onFrame: async ({ seq }) => seen.push(await setImmediate(seq)) });
  const snapshots = [];
  for await (const snapshot of doc) snapshots.push(await setImmediate(snapshot));
  assert.deepEqual(seen, [...Array(31).keys()]);
  assert.deepEqual(snapshots.at(-1), [...Array(29).keys()]);
  assert.ok(snapshots.length > 2);
});

test('a listener is called until it unsubscribes', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  const seen = [];
  const unsubscribe = doc.subscribe(() => seen.push(doc.value));
  await deliver(server, doc, skeleton([]));
  unsubscribe();
  await server.send(patch(1, '', [1]), complete(2));
  await doc.done;
  assert.deepEqual(seen, [[]]);
});

test('F3: an error frame fails what was loading and keeps what was final', async (t) => {
  const failure = { type: 'error', seq: 2, code: 'internal', message: 'disk gone' };
  const server = await answering(t, lines(skeleton({ rows: [] }, { id: 'x' }), patch(1, '', { id: 7 }), failure));
  const doc = load(server.url);
  const expected = { name: 'PjsError', kind: 'server', code: 'internal', message: /disk gone/ };
  await assert.rejects(doc.when('/rows'), expected);
  await assert.rejects(doc.done, expected);
  await assert.rejects(async () => {
    for await (const snapshot of doc) assert.equal(snapshot.id, 7);
  }, expected);
  assert.ok(doc.error instanceof PjsError);
  statuses(doc, { '/id': 'final', '/rows': 'failed', '': 'failed' });
  assert.equal(server.requests.length, 1);
});

test('F4: a part fails alone, and the stream goes on', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  await deliver(server, doc, skeleton({ a: {} }), {
    type: 'error',
    seq: 1,
    path: '/a/b',
    code: 'late',
    message: 'threw',
  });
  await assert.rejects(doc.when('/a/b/c'), { kind: 'server', path: '/a/b', code: 'late' });
  statuses(doc, { '/a/b': 'failed', '/a/bc': 'loading', '/a': 'loading' });
  await server.send(patch(2, '', { z: [1] }, { done: ['/z'] }), complete(3, { partial: true }));
  await assert.rejects(doc.done, { path: '/a/b' });
  statuses(doc, { '/a': 'failed', '/z': 'final' });
  assert.equal(doc.failure('/a').path, '/a/b');
  assert.deepEqual(doc.value, { a: {}, z: [1] });
});

const HEAD = lines(skeleton({}, { id: 'x' }), patch(1, '', { a: 1 }), complete(2, { partial: true }));
const TAIL = lines(patch(2, '', { b: 2 }), complete(3));

test('R1, R3: more() fetches what a minimum priority left out', async (t) => {
  const server = await answering(t, HEAD, TAIL);
  const doc = load(`${server.url}/d?sig=a%20b&priority=90#part`, { priority: 'high', rules: ['$.a=high'] });
  assert.deepEqual(await doc.done, { a: 1 });
  assert.equal(doc.state, 'partial');
  assert.equal(doc.status('/b'), 'loading');
  await assert.rejects(doc.when('/b'), { kind: 'partial', message: /more\(\)/ });
  assert.deepEqual(await doc.more(), { a: 1, b: 2 });
  assert.equal(await doc.more(), await doc.done);
  assert.deepEqual(
    server.requests.map(({ url }) => url),
    [
      '/d?sig=a%20b&priority=90&pjs_priority=high&pjs_rule=%24.a%3Dhigh',
      '/d?sig=a%20b&priority=90&pjs_priority=0&pjs_after=x%3A1&pjs_rule=%24.a%3Dhigh',
    ],
  );
});

test('more() during the first load follows it without a pause', async (t) => {
  const doc = load((await answering(t, HEAD, TAIL)).url, { priority: 80 });
  doc.more();
  assert.equal(await doc.when('/b'), 2);
});

test('close() of a partial document fails what it lacks, for good', async (t) => {
  const server = await answering(t, HEAD, TAIL);
  const doc = load(server.url, { priority: 80 });
  await doc.done;
  doc.close();
  statuses(doc, { '/a': 'final', '/b': 'failed' });
  await assert.rejects(doc.more(), { kind: 'aborted' });
  assert.equal(server.requests.length, 1);
});

test('a signal stops the load and its connection, and keeps no listener', async (t) => {
  const server = await driven(t);
  const controller = new AbortController();
  const doc = load(server.url, { signal: controller.signal });
  await deliver(server, doc, skeleton({}));
  const cause = new Error('left the page');
  controller.abort(cause);
  await assert.rejects(doc.done, { kind: 'aborted', cause });
  await server.closed;
  assert.equal(getEventListeners(controller.signal, 'abort').length, 0);
  await assert.rejects(load(server.url, { signal: controller.signal }).done, { kind: 'aborted' });
  assert.equal(server.requests.length, 1);
});

test('an onFrame that throws fails the load; one that hangs does not keep close() waiting', async (t) => {
  const { url } = await answering(t, HEAD);
  const cause = new Error('my fault');
  await assert.rejects(load(url, { onFrame: () => assert.fail(cause) }).done, { kind: 'aborted', cause });
  const entered = latch();
  const doc = load(url, { onFrame: () => (entered.open(), latch()) });
  await entered;
  doc.close();
  await assert.rejects(doc.done, { kind: 'aborted' });
});

test('a limit that is no finite amount is refused at once', () => {
  assert.throws(() => load('/', { idleTimeout: Infinity }), /idleTimeout is Infinity/);
  assert.throws(() => load('/', { retries: -1 }), /retries is -1/);
});

test('D5: a row is final in the frame that makes it whole', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  const rows = patch(2, '/items', [{ a: 1 }, { b: {}, c: [1] }], { at: 1, pending: 'Cg' });
  await deliver(server, doc, skeleton({ items: [] }), patch(1, '/items', [{}]), rows);
  const [final, loading] = ['final', 'loading'];
  statuses(doc, { '/items/0': loading, '/items/1': final, '/items/1/x': 'absent', '/items/2': loading });
  statuses(doc, { '/items/2/b': final, '/items/2/c': loading, '/items': loading });
  await deliver(server, doc, patch(3, '/items', [{}, {}, { c: [null, 2] }], { pending: 'AQ' }));
  statuses(doc, { '/items/0': loading, '/items/1': final, '/items/2/c': final });
  assert.deepEqual(await doc.when('/items/2'), { b: {}, c: [1, 2] });
  doc.close();
});
