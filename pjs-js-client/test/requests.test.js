import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { createHttpTransport, load, loadPacked, PjsClient, records } from '../src/index.js';
import { answering, complete, latch, lines, mock, NDJSON, patch, skeleton } from './support/mock.js';

const START = lines(skeleton({}, { id: 'x' }), patch(1, '', { a: 1 }));
const HEAD = START + lines(complete(2, { partial: true }));
const TAIL = lines(patch(2, '', { b: 2 }), complete(3));
const urls = (server) => server.requests.map(({ url }) => url);

async function all(rows) {
  const seen = [];
  for await (const row of rows) seen.push(row);
  return seen;
}

test('the query of the URL stays as it was given, through a resume and more()', async (t) => {
  const given = '/items?after=cursor42&&priority=urgent&encoding=utf-8&q=a+b%2f&';
  for (const [open, own] of [
    [load, ''],
    [loadPacked, '&pjs_encoding=packed'],
  ]) {
    const server = await answering(t, START, lines(complete(2, { partial: true })), TAIL);
    const doc = open(server.url + given, { retryDelay: 0 });
    await doc.done;
    assert.deepEqual(await doc.more(), { a: 1, b: 2 });
    const added = ['', '&pjs_after=x%3A1', '&pjs_priority=0&pjs_after=x%3A1'];
    assert.deepEqual(
      urls(server),
      added.map((options) => given + own + options),
    );
  }
});

test('after a failure, more() and retry() ask for the same URL, and only retry() keeps the minimum', async (t) => {
  async function secondUrl(options, again) {
    const server = await mock(t, (response, { index }) => response.writeHead(index ? 200 : 500).end('1'));
    const doc = load(`${server.url}/tickets?priority=urgent`, options);
    await assert.rejects(doc.done, { status: 500 });
    assert.equal(await doc[again](), 1);
    assert.equal(await doc[again](), 1);
    return urls(server).slice(1);
  }
  assert.deepEqual(await secondUrl({}, 'more'), ['/tickets?priority=urgent']);
  assert.deepEqual(await secondUrl({}, 'retry'), ['/tickets?priority=urgent']);
  assert.deepEqual(await secondUrl({ priority: 80 }, 'retry'), ['/tickets?priority=urgent&pjs_priority=80']);
  assert.deepEqual(await secondUrl({ priority: 80 }, 'more'), ['/tickets?priority=urgent&pjs_priority=0']);
});

test("the caller's Accept is sent beside the client's own", async (t) => {
  const server = await mock(t, (response) => response.writeHead(204).end());
  const headers = { Accept: 'application/vnd.shop.v2+json' };
  await load(server.url, { headers }).done;
  await all(records(server.url, { headers }));
  await load(server.url).done;
  assert.deepEqual(
    server.requests.map((request) => request.headers.accept),
    [
      'application/pjs+ndjson, application/vnd.shop.v2+json',
      'application/x-ndjson, application/vnd.shop.v2+json',
      'application/pjs+ndjson, application/json;q=0.9',
    ],
  );
});

test('a refusal has its body and headers, whatever the body is', async (t) => {
  const body = { detail: [{ msg: 'field required' }] };
  const texts = [JSON.stringify(body), '<h1>No</h1>', 'x'.repeat(300_000)];
  const { url } = await mock(t, (response, { index }) => response.writeHead(422, { 'x-id': '7' }).end(texts[index]));
  const refusal = () => load(url).done.catch((error) => error);
  const error = await refusal();
  assert.deepEqual([error.body, error.headers.get('x-id')], [body, '7']);
  assert.match(error.message, /422 \[\{"msg":"field required"\}\]$/);
  assert.equal((await refusal()).body, texts[1]);
  assert.equal((await refusal()).body.length, 100_000);
});

test('204 is a complete document without a value, and no rows', async (t) => {
  const { url } = await mock(t, (response) => response.writeHead(204, NDJSON).end());
  const doc = load(url);
  assert.deepEqual([await doc.when('/a'), await doc.done], [undefined, undefined]);
  assert.deepEqual([doc.state, doc.status('')], ['complete', 'absent']);
  assert.deepEqual(await all(records(url)), []);
});

test('a date in Retry-After counts', async (t) => {
  const headers = { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() };
  const server = await mock(t, (response) => response.writeHead(503, headers).end());
  await assert.rejects(load(server.url).done, ({ retryAfter }) => retryAfter > 3000 && retryAfter <= 3600);
  assert.equal(server.requests.length, 1);
});

test('records takes an idleTimeout of 0 for none', async () => {
  const headers = { 'content-type': 'application/x-ndjson' };
  async function fetch() {
    await new Promise((resolve) => setTimeout(resolve, 5));
    return new Response('1\n', { headers });
  }
  assert.deepEqual(await all(records('/', { fetch, idleTimeout: 0 })), [1]);
});

test('options that cannot work are refused at once', () => {
  assert.throws(() => load('/', { method: 'get', body: '' }), /a get request cannot have a body/);
  assert.throws(() => load('/', { watch: true, priority: 'high' }), /minimum priority has no version/);
  assert.throws(() => load('/', { at: 'rows' }), /not a JSON Pointer/);
  assert.throws(() => load('/', { rows: [5, 2] }), /5 to 2 is not a range/);
});

test('a thenable from onFrame holds back the next frame', async (t) => {
  const { url } = await answering(t, START + TAIL);
  const client = new PjsClient({ transport: createHttpTransport({ baseUrl: url }) });
  for (const open of [(options) => load(url, options), (options) => client.load({ ...options, document: 'd' })]) {
    const steps = [];
    const then = (resolve) => setImmediate().then(() => resolve(steps.push('waited')));
    await open({ onFrame: ({ seq }) => steps.push(seq) && { then } }).done;
    assert.deepEqual(steps, [0, 'waited', 1, 'waited', 2, 'waited', 3, 'waited']);
  }
});

test('a signal closes a partial document too', async (t) => {
  const controller = new AbortController();
  const doc = load((await answering(t, HEAD)).url, { priority: 80, signal: controller.signal });
  await doc.done;
  controller.abort();
  assert.deepEqual([doc.state, doc.error.kind, doc.status('/b')], ['failed', 'aborted', 'failed']);
  assert.equal(getEventListeners(controller.signal, 'abort').length, 0);
});

test('a function for headers is asked before each request, and again if it fails', async (t) => {
  const server = await answering(t, START, TAIL);
  let calls = 0;
  const headers = async () => (++calls === 2 ? assert.fail('no token') : { authorization: `Bearer ${calls}` });
  await load(server.url, { headers, retryDelay: 0 }).done;
  assert.deepEqual(
    server.requests.map((request) => request.headers.authorization),
    ['Bearer 1', 'Bearer 3'],
  );
});

test('pause() hangs up without a failure, and resume() goes on from there', async (t) => {
  const closed = latch();
  const server = await mock(t, (response, { index }) =>
    index
      ? response.writeHead(200, NDJSON).end(TAIL)
      : response.writeHead(200, NDJSON).on('close', closed.open).write(START),
  );
  load(server.url).pause();
  const doc = load(server.url);
  await doc.when('/a');
  doc.pause();
  await closed;
  assert.deepEqual([doc.state, doc.status('/b')], ['loading', 'loading']);
  doc.resume();
  assert.deepEqual(await doc.done, { a: 1, b: 2 });
  assert.deepEqual(urls(server), ['/', '/?pjs_after=x%3A1']);
});

test('close() ends a paused load', async () => {
  const doc = load('/', { fetch: assert.fail });
  doc.pause();
  await setImmediate();
  doc.close();
  await assert.rejects(doc.done, { kind: 'aborted' });
});
