import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { after, before, describe, test } from 'node:test';
import { WebSocket } from 'ws';
import { createHttpTransport, createWebSocketTransport, PjsClient } from '../src/index.js';
import { serve, withoutServer } from './support/server.js';

/** Stands before a server. `cut` drops the connections that there are. */
async function relay(t, url) {
  const sockets = [];
  const door = createServer((client) => {
    const server = connect(new URL(url).port, '127.0.0.1');
    for (const socket of [client, server]) sockets.push(socket.on('error', () => {}));
    client.pipe(server).pipe(client);
  });
  await once(door.listen(0, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  t.after(() => void (cut(), door.close()));
  return { url: `http://127.0.0.1:${door.address().port}`, cut };
}

// The samples take a few seconds each, so these wait side by side.
describe('late values from the real server', { skip: withoutServer(), concurrency: true }, () => {
  let server;
  let whole;
  before(async () => {
    server = await serve();
    whole = fetch(`${server.url}/pjs/docs/live.json`).then((answer) => answer.text());
  });
  after(() => server?.stop());

  for (const format of ['ndjson', 'sse', 'websocket']) {
    function clientFor(t, url = server.url) {
      const transport =
        format === 'websocket'
          ? createWebSocketTransport({ url: `${url.replace('http', 'ws')}/pjs/ws`, WebSocket })
          : createHttpTransport({ baseUrl: url, format });
      const client = new PjsClient({ transport });
      t.after(() => client.close());
      return client;
    }

    test(`${format}: what is at hand is final first, and a list and a text grow to the plain document`, async (t) => {
      const moments = [];
      const doc = clientFor(t).load({
        document: 'live.json',
        onFrame: () =>
          void moments.push({
            kpis: doc.status('/kpis'),
            forecast: doc.status('/forecast'),
            visits: doc.get('/visits') ?? [],
            summary: doc.get('/summary') ?? '',
          }),
      });
      const value = await doc.done;

      assert.equal(JSON.stringify(value), JSON.stringify(JSON.parse(await whole)));
      assert.equal(moments.find(({ kpis }) => kpis === 'final').forecast, 'loading');
      for (const { visits, summary } of moments) {
        assert.deepEqual(visits, value.visits.slice(0, visits.length));
        assert.ok(value.summary.startsWith(summary));
      }
      for (const part of ['visits', 'summary']) {
        assert.ok(
          moments.some((moment) => moment[part].length && moment[part].length < value[part].length),
          part,
        );
      }
    });

    test(`${format}: F4: a failed part fails alone, and is not tried again`, async (t) => {
      const types = [];
      const doc = clientFor(t).load({ document: 'outage.json', onFrame: ({ type }) => void types.push(type) });
      const failure = { kind: 'server', code: 'part_failed', path: '/forecast' };

      await assert.rejects(doc.when('/forecast'), failure);
      await assert.rejects(doc.done, failure);
      assert.equal(await doc.when('/summary'), JSON.parse(await whole).summary);
      assert.deepEqual(
        ['/forecast', '/visits', ''].map((part) => doc.status(part)),
        ['failed', 'final', 'failed'],
      );
      assert.equal(types.lastIndexOf('skeleton'), 0);
    });

    test(`${format}: a dropped stream has no id, so it fails with what it had, and more() starts again`, async (t) => {
      const { url, cut } = await relay(t, server.url);
      const skeletons = [];
      const doc = clientFor(t, url).load({
        document: 'live.json',
        onFrame: (frame) => void (frame.type === 'skeleton' && skeletons.push(frame.id) === 1 && cut()),
      });

      await assert.rejects(doc.done, ({ kind }) => ['network', 'truncated'].includes(kind));
      assert.equal(doc.status('/forecast'), 'failed');
      assert.ok(Array.isArray(doc.get('/visits')));

      assert.deepEqual(await doc.more(), JSON.parse(await whole));
      assert.deepEqual(skeletons, [undefined, undefined]);
    });
  }
});
