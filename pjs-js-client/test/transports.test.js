import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import { createHttpTransport, createWebSocketTransport, parseBigInts, PjsClient } from '../src/index.js';
import { complete, latch, lines, mock, NDJSON, patch, skeleton } from './support/mock.js';

/** A client of a mock WebSocket server, which hands each message to `handle` with a way to answer on its stream. */
async function overSocket(t, handle) {
  const { server, url } = await mock(t, () => {});
  const messages = [];
  const sockets = new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (text) => {
      const message = JSON.parse(text);
      messages.push(message);
      const send = (...frames) =>
        frames.forEach((frame) => socket.send(JSON.stringify({ ...frame, stream: message.stream })));
      handle({ message, send, socket });
    }),
  );
  const transport = createWebSocketTransport({ url: async () => url.replace('http', 'ws'), WebSocket });
  const client = new PjsClient({ transport });
  t.after(() => client.close());
  return { client, messages, sockets };
}

/** A client of a mock session API. `handle` sees the requests below /pjs/stream. */
async function overSession(t, handle) {
  let sessions = 0;
  const server = await mock(t, (response, request) => {
    if (request.method === 'DELETE') response.writeHead(204).end();
    else if (request.path === '/pjs/sessions') response.end(`{"session_id":"s${++sessions}"}`);
    else handle(response, request);
  });
  const client = new PjsClient({
    transport: createHttpTransport({ baseUrl: `${server.url}/`, headers: { authorization: 'Bearer k' } }),
  });
  return { client, ...server, log: () => server.requests.map(({ method, url }) => `${method} ${url}`) };
}

test('wrong calls are refused with what was expected', async () => {
  assert.throws(() => new PjsClient(), /needs \{ transport \}/);
  assert.throws(() => createHttpTransport({}), /needs a baseUrl/);
  assert.throws(() => createHttpTransport({ baseUrl: '', format: 'xml' }), /format is "xml"/);
  assert.throws(() => createWebSocketTransport({ url: 'ws://127.0.0.1', WebSocket: null }), /has no WebSocket/);
  await assert.rejects(new PjsClient({ transport: createHttpTransport({ baseUrl: '' }) }).stream({}), /either "data"/);
});

test('HTTP: an expired session is replaced, a cut read is resumed without posting again, and all is freed', async (t) => {
  const { client, log, requests, server } = await overSession(t, (response, { method, path, query }) => {
    if (method === 'POST') response.writeHead(path.endsWith('s1') ? 410 : 201).end('{"stream_id":"d"}');
    else response.writeHead(200, NDJSON).end(lines(query.has('pjs_after') ? complete(1) : skeleton(7, { id: 'x' })));
  });
  const freed = latch();
  server.on('request', ({ method }, response) => method === 'DELETE' && response.on('finish', freed.open));
  assert.equal(await client.stream({ data: 7, retryDelay: 0 }), 7);
  await freed;
  await client.close();
  assert.deepEqual(log(), [
    'POST /pjs/sessions',
    'POST /pjs/stream/s1',
    'POST /pjs/sessions',
    'POST /pjs/stream/s2',
    'GET /pjs/stream/s2/frames?stream=d&pjs_format=ndjson',
    'GET /pjs/stream/s2/frames?stream=d&pjs_format=ndjson&pjs_after=x%3A0',
    'DELETE /pjs/stream/s2/d',
    'DELETE /pjs/sessions/s2',
  ]);
  assert.ok(requests.every(({ headers }) => headers.authorization === 'Bearer k'));
});

test('neither transport sends a document again when the connection drops', async (t) => {
  const session = await overSession(t, (response) => response.destroy());
  await assert.rejects(session.client.stream({ data: 1, retryDelay: 0 }), { kind: 'network' });
  assert.deepEqual(session.log(), ['POST /pjs/sessions', 'POST /pjs/stream/s1']);
  const { client, messages } = await overSocket(t, ({ socket }) => socket.close(1009, 'too big'));
  await assert.rejects(client.stream({ data: 1, retryDelay: 0 }), { kind: 'network', message: /1009: too big/ });
  assert.equal(messages.length, 1);
});

test('thirty messages and an immediate close all reach a slow consumer', async (t) => {
  const { client } = await overSocket(t, ({ send, socket }) => {
    send(skeleton([]), ...Array.from({ length: 29 }, (_, i) => patch(i + 1, '', [i], { at: i })), complete(30));
    socket.close();
  });
  const seen = [];
  client.onFrame(async ({ seq }) => seen.push(await setImmediate(seq)));
  assert.deepEqual(await client.stream({ data: [] }), [...Array(29).keys()]);
  assert.deepEqual(seen, [...Array(31).keys()]);
});

test('WebSocket: a served document resumes on a new socket', async (t) => {
  const { client, messages } = await overSocket(t, ({ message, send, socket }) => {
    if (message.options.after) return send(patch(1, '', [1]), complete(2));
    send(skeleton([], { id: 'x' }));
    socket.close();
  });
  assert.deepEqual(await client.stream({ document: 'd.json', rules: ['$=low'], retryDelay: 0 }), [1]);
  assert.deepEqual(messages.at(-1), {
    type: 'subscribe',
    stream: 's2',
    document: 'd.json',
    options: { rules: ['$=low'], after: 'x:0' },
  });
});

test('WebSocket: a consumer that falls behind pauses its stream, and resumes it', async (t) => {
  const paused = latch();
  const { client, messages } = await overSocket(t, ({ message, send }) => {
    if (message.type === 'encode') send(skeleton([]));
    else if (message.type === 'pause') paused.open();
    else send(complete(2));
    if (message.type === 'encode') begun.then(() => send(patch(1, '', ['x'.repeat(2 ** 20)])));
  });
  const begun = latch();
  const value = await client.stream({ data: 0, onFrame: () => (begun.open(), paused) });
  assert.equal(value[0].length, 2 ** 20);
  assert.deepEqual(
    messages.map(({ type }) => type),
    ['encode', 'pause', 'resume'],
  );
});

test('WebSocket: closing one stream cancels it alone, and closing the client ends the rest', async (t) => {
  const cancelled = latch();
  const { client, sockets } = await overSocket(t, ({ message, send }) =>
    message.type === 'cancel' ? cancelled.open(message.stream) : send(skeleton({}), patch(1, '', { a: 1 })),
  );
  const docs = [client.load({ data: 1 }), client.load({ data: 2 })];
  await Promise.all(docs.map((doc) => doc.when('/a')));
  docs[0].close();
  assert.equal(await cancelled, 's1');
  assert.equal(docs[1].state, 'loading');
  assert.equal(sockets.clients.size, 1);
  const closed = once([...sockets.clients][0], 'close');
  await client.close();
  await assert.rejects(docs[1].done, { kind: 'aborted', message: /client was closed/ });
  await closed;
});

test('a silent WebSocket stream times out', async (t) => {
  const { client } = await overSocket(t, ({ send }) => send(skeleton({})));
  await assert.rejects(client.stream({ data: 1, idleTimeout: 50 }), { kind: 'timeout' });
});

test('WebSocket: an error without a stream, a message that is not JSON, and too much each fail clearly', async (t) => {
  const { client } = await overSocket(t, ({ message, socket }) => message.data && socket.send(message.data));
  const refusal = '{"type":"error","seq":0,"code":"bad_message","message":"no"}';
  await assert.rejects(client.stream({ data: refusal }), { kind: 'server', code: 'bad_message' });
  await assert.rejects(client.stream({ data: refusal, maxBytes: 10 }), { kind: 'limit' });
  await assert.rejects(client.stream({ data: '<html>' }), { kind: 'protocol', message: /bad WebSocket message/ });
});

test('WebSocket: the option parse applies', async (t) => {
  const { client } = await overSocket(t, ({ socket, send }) => {
    socket.send('{"stream":"s1","type":"skeleton","v":1,"seq":0,"data":9007199254740993}');
    send(complete(1));
  });
  assert.equal(await client.stream({ document: 'd', parse: parseBigInts }), 9007199254740993n);
});

test('connect() fails when the server refuses, on either transport', async (t) => {
  const { url } = await mock(t, (response) => response.writeHead(401).end('{"code":"unauthorized"}'));
  const connect = (transport) => new PjsClient({ transport }).connect();
  await assert.rejects(connect(createHttpTransport({ baseUrl: url })), { status: 401, code: 'unauthorized' });
  await assert.rejects(connect(createWebSocketTransport({ url: url.replace('http', 'ws'), WebSocket })), {
    kind: 'network',
    message: /401/,
  });
});

test('WebSocket: a socket that has gone silent is replaced, and its streams resume', async (t) => {
  let first;
  const { client } = await overSocket(t, ({ message, send, socket }) => {
    first ??= socket;
    if (message.type !== 'subscribe') return;
    if (socket !== first) send(patch(1, '', [message.options.after]), complete(2));
    else if (!message.options.after) send(skeleton([], { id: message.document }));
  });
  const streams = [
    client.stream({ document: 'a', idleTimeout: 100, retryDelay: 0, retries: 20 }),
    client.stream({ document: 'b', idleTimeout: 0, retryDelay: 0, retries: 20 }),
  ];
  assert.deepEqual(await Promise.all(streams), [['a:0'], ['b:0']]);
});

test('WebSocket: a quiet watch stays connected for as long as the server answers probes', async (t) => {
  const probed = latch();
  let probes = 0;
  const { client, messages } = await overSocket(t, ({ message, send }) => {
    if (message.type === 'subscribe') return send(skeleton(1), complete(1, { version: 'A' }));
    send({ type: 'error', seq: 0, code: 'bad_request', message: 'no such type' });
    if (++probes === 3) probed.open();
  });
  const doc = client.load({ topic: 'prices', watch: true, idleTimeout: 1000 });
  await probed;
  assert.deepEqual(
    messages.filter(({ type }) => type !== 'ping'),
    [{ type: 'subscribe', stream: 's1', topic: 'prices', options: { since: '0', watch: true } }],
  );
  await client.close();
  assert.equal(doc.watching, false);
});

test('WebSocket: the bulk of a load is paused while a wanted part is on its way', async (t) => {
  const resumed = latch();
  const { client, messages } = await overSocket(t, ({ message, send }) => {
    if (message.type === 'resume') resumed.open();
    else if (message.options?.of) send(skeleton(7), complete(1));
    else if (message.options) send(skeleton({}, { id: 'x' }));
  });
  assert.equal(await client.load({ document: 'd' }).want('/far'), 7);
  await resumed;
  assert.deepEqual(
    messages.map(({ type, stream }) => `${type} ${stream}`),
    ['subscribe s1', 'subscribe s2', 'pause s1', 'resume s1'],
  );
});
