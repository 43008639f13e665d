import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { createHttpTransport, load, PjsClient } from '../src/index.js';
import {
  answering,
  complete,
  cutEvery,
  deliver,
  driven,
  inPieces,
  latch,
  lines,
  mock,
  NDJSON,
  patch,
  skeleton,
} from './support/mock.js';

const QUICK = { retryDelay: 0 };
const START = [skeleton([], { id: 'x' }), patch(1, '', ['a'])];
const END = [patch(2, '', ['b'], { at: 1 }), complete(3)];
const afters = (server) => server.requests.map(({ query }) => query.get('pjs_after'));

function overSse(pieces) {
  const transport = createHttpTransport({ baseUrl: '', format: 'sse', fetch: inPieces(pieces, 'text/event-stream') });
  return new PjsClient({ transport }).stream({ document: 'd', retries: 0 });
}

test('text cut at every byte is exact, with two streams at once', async () => {
  const values = [{ s: 'ž語🧭' }, { s: '🧭語ž' }];
  const docs = values.map((value) => {
    const text = `\uFEFF${lines(skeleton({}))}\r\n\n${lines(patch(1, '', value), complete(2))}`;
    return load('/', { fetch: inPieces(cutEvery(1, text)) }).done;
  });
  assert.deepEqual(await Promise.all(docs), values);
});

for (const end of ['\r\n', '\n', '\r']) {
  test(`events with ${JSON.stringify(end)} line ends survive a cut at any byte`, async () => {
    const text = [
      ...[': beat', '', 'retry: 5', 'id: x:0', `data: ${JSON.stringify(skeleton({}))}`, ''],
      ...['data:{"type":"patch","seq":1,', 'data: "path":"","data":{"s":"ž語🧭"}}', ''],
      ...[`data: ${JSON.stringify(complete(2))}`, '', ''],
    ].join(end);
    for (const size of [1, 2, 3, 1000]) assert.deepEqual(await overSse(cutEvery(size, text)), { s: 'ž語🧭' });
  });
}

test('an event without its blank line does not count', async () => {
  const text = `data: ${lines(skeleton(1))}\ndata: ${lines(complete(1))}`;
  await assert.rejects(overSse([Buffer.from(text)]), { kind: 'truncated' });
});

test('a body that ends cleanly without "complete" is truncated, or resumed if it has an id', async (t) => {
  const anonymous = await answering(t, lines(skeleton([]), patch(1, '', ['a'])));
  await assert.rejects(load(anonymous.url, QUICK).done, { kind: 'truncated' });
  assert.equal(anonymous.requests.length, 1);
  const server = await answering(t, lines(...START), lines(...END));
  assert.deepEqual(await load(server.url, QUICK).done, ['a', 'b']);
  assert.deepEqual(afters(server), [null, 'x:1']);
});

test('R3: a cut inside a frame, then one before any new frame, both resume after the last whole frame', async (t) => {
  const applied = latch();
  const server = await mock(t, async (response, { index }) => {
    if (index === 1) return response.destroy();
    if (index === 2) return response.writeHead(200, NDJSON).end(lines(...END));
    response.writeHead(200, NDJSON).write(lines(...START) + lines(...END).slice(0, 20));
    await applied;
    response.destroy();
  });
  const doc = load(server.url, { ...QUICK, onFrame: ({ seq }) => seq === 1 && applied.open() });
  assert.deepEqual(await doc.done, ['a', 'b']);
  assert.deepEqual(afters(server), [null, 'x:1', 'x:1']);
});

test('F2: a resume that meets a new document never mixes the two', async (t) => {
  const first = lines(skeleton({}, { id: 'x' }), patch(1, '', { old: [] }, { done: ['/old'] }));
  const { url } = await answering(t, first, lines(skeleton({}, { id: 'y' }), patch(1, '', { r: 1 }), complete(2)));
  const doc = load(url, QUICK);
  assert.deepEqual(await doc.done, { r: 1 });
  assert.equal(doc.status('/old'), 'absent');
});

test('a server that is shutting down is asked again', async (t) => {
  const leaving = { type: 'error', seq: 2, code: 'unavailable', message: 'shutting down' };
  const { url } = await answering(t, lines(...START, leaving), lines(...END));
  assert.deepEqual(await load(url, QUICK).done, ['a', 'b']);
});

test('attempts end when they bring nothing new, go on while they do, and more() tries again', async (t) => {
  const stuck = await answering(t, ...Array(3).fill(lines(...START)), lines(...END));
  const doc = load(stuck.url, { ...QUICK, retries: 2 });
  await assert.rejects(doc.done, { kind: 'truncated' });
  assert.equal(stuck.requests.length, 3);
  assert.deepEqual(await doc.more(), ['a', 'b']);
  assert.equal(doc.error, undefined);
  const oneByOne = await answering(t, ...[...START, ...END].map((frame) => lines(frame)));
  assert.deepEqual(await load(oneByOne.url, { ...QUICK, retries: 1 }).done, ['a', 'b']);
});

test('a refusal has its status, code and detail, hides the query, and is not repeated', async (t) => {
  const server = await mock(t, (response, { index }) =>
    index
      ? response.writeHead(429, { 'retry-after': '3600' }).end('<html>')
      : response.writeHead(404).end('{"code":"not_found","detail":"no such document"}'),
  );
  const message = `${server.url}/d: 404 no such document`;
  await assert.rejects(load(`${server.url}/d?ticket=t`).done, {
    kind: 'http',
    status: 404,
    code: 'not_found',
    message,
  });
  await assert.rejects(load(server.url).done, { status: 429, retryAfter: 3600, message: /Too Many Requests/ });
  assert.equal(server.requests.length, 2);
});

test('a server that is not there is a network error that says why', async (t) => {
  const { url, server } = await mock(t, () => {});
  await once(server.close(), 'close');
  await assert.rejects(load(url, QUICK).done, { kind: 'network', message: /ECONNREFUSED/ });
});

test('plain JSON works with the same code, and what is not JSON is an error', async (t) => {
  const bodies = ['{\n"type": "patch",\n"rows": [1]}', '<html>', Buffer.from([0x22, 0xff, 0x22])];
  const { url } = await mock(t, (response, { index }) => response.end(bodies[index]));
  const doc = load(url, { priority: 'high' });
  assert.deepEqual(await doc.when('/rows'), [1]);
  assert.deepEqual(await doc.more(), { type: 'patch', rows: [1] });
  assert.deepEqual([doc.state, doc.length('/rows'), doc.status('/x')], ['complete', 1, 'absent']);
  await assert.rejects(load(url).done, { kind: 'protocol', message: /not JSON/ });
  await assert.rejects(load(url).done, { kind: 'protocol', message: /utf-8/ });
});

test('a body with getReader() alone is progressive, and no body stream gives the whole', async (t) => {
  const server = await driven(t);
  const asSafari = async (url, init) => {
    const { ok, headers, body } = await fetch(url, init);
    return { ok, headers, body: { getReader: () => body.getReader() } };
  };
  const doc = load(server.url, { fetch: asSafari });
  await server.send(...START);
  assert.equal(await doc.when('/0'), 'a');
  await server.send(...END);
  assert.deepEqual(await doc.done, ['a', 'b']);
  const asReactNative = async () => ({
    ok: true,
    headers: new Headers(NDJSON),
    text: async () => lines(...START, ...END),
  });
  assert.deepEqual(await load('/', { fetch: asReactNative }).done, ['a', 'b']);
});

test('close() ends a silent load at once, and hangs up', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  await deliver(server, doc, skeleton({}));
  doc.close();
  await assert.rejects(doc.done, { kind: 'aborted' });
  await server.closed;
});

test('a POST whose connection drops is not sent again unasked', async (t) => {
  const server = await mock(t, (response, { index }) =>
    index < 2 ? response.destroy() : response.writeHead(200, NDJSON).end(lines(...START, ...END)),
  );
  const options = { ...QUICK, body: '["a","b"]', headers: { authorization: 'Bearer k' } };
  await assert.rejects(load(server.url, options).done, { kind: 'network' });
  assert.equal(server.requests.length, 1);
  assert.deepEqual(await load(server.url, { ...options, retries: 1 }).done, ['a', 'b']);
  const { method, body, headers } = server.requests[2];
  assert.deepEqual(
    [method, body, headers.authorization, headers['content-type']],
    ['POST', '["a","b"]', 'Bearer k', 'application/json'],
  );
});

test('a line without end stops at maxBytes', async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(1000, 'x');
  }
  await assert.rejects(load('/', { fetch: inPieces(endless()), maxBytes: 5000 }).done, {
    kind: 'limit',
    message: /maxBytes \(5000\)/,
  });
});
