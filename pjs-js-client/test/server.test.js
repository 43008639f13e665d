import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { WebSocket } from 'ws';
import { createHttpTransport, createWebSocketTransport, load, parseBigInts, PjsClient } from '../src/index.js';
import { codeIn, importText } from './support/docs.js';
import { documents, RANDOM, ruleLists } from './support/arbitrary.js';
import { dataDir, dataFiles, withoutData } from './support/needs.js';
import { encodeUrl, fetchFrames, serve, withoutServer } from './support/server.js';

const SHOP = JSON.stringify({
  name: 'Lamps',
  items: Array.from({ length: 500 }, (_, id) => ({ id, name: `Lamp ${id}`, reviews: ['ok', 'ž語🧭'] })),
});
const SHOP_RULES = ['$.name=critical', '$.items[*].name=high', '$.items[*].reviews=low'];

/** Compares as text, so that member order counts, and does not print megabytes on failure. */
function assertRebuilt(value, source, what = source) {
  assert.ok(JSON.stringify(value) === JSON.stringify(JSON.parse(source)), `differs from its source: ${what}`);
}

describe('against the real server', { skip: withoutServer() }, () => {
  const corpus = withoutData() ? [] : dataFiles('corpus').map((path) => [basename(path), readFileSync(path, 'utf8')]);
  const needsData = { skip: withoutData() };
  let server;
  let receive;
  before(async () => {
    server = await serve({ 'shop.json': SHOP, 'a b#ž?.json': '[1]', ...Object.fromEntries(corpus) });
    ({ receive } = await importText(codeIn('docs/receiver.md')[0]));
  });
  after(() => server?.stop());

  const rulesOf = (file) =>
    JSON.parse(readFileSync(join(dataDir, 'scenarios.json'))).find((scenario) => scenario.file === file)?.rules;

  async function byReceiver(frames) {
    let latest;
    for await (latest of receive(frames.map((frame) => JSON.stringify(frame))));
    return latest;
  }

  for (const format of ['ndjson', 'sse', 'json', 'websocket']) {
    function clientFor(t) {
      const transport =
        format === 'websocket'
          ? createWebSocketTransport({ url: `${server.url.replace('http', 'ws')}/pjs/ws`, WebSocket })
          : createHttpTransport({ baseUrl: server.url, format });
      const client = new PjsClient({ transport });
      t.after(() => client.close());
      return client;
    }

    test(`${format}: every corpus document is rebuilt, sent or served`, needsData, async (t) => {
      const client = clientFor(t);
      assert.ok(corpus.length > 0);
      for (const [document, source] of corpus) {
        assertRebuilt(await client.stream({ data: JSON.parse(source) }), source, document);
        assertRebuilt(await client.stream({ document, rules: rulesOf(document) }), source, document);
      }
    });

    test(`${format}: one client gives each document exactly, in turn and at once`, async (t) => {
      const client = clientFor(t);
      await client.connect();
      const types = [];
      const unsubscribe = client.onFrame(({ type }) => types.push(type));
      assert.deepEqual(await client.stream({ data: { r: ['a', 'b'], old: 1 } }), { r: ['a', 'b'], old: 1 });
      unsubscribe();
      assert.deepEqual(await client.stream({ data: { r: ['z'] } }), { r: ['z'] });
      assert.match(types.join(), /^skeleton(,patch)+,complete$/);
      const values = [null, 0, '', [], {}];
      assert.deepEqual(await Promise.all(values.map((data) => client.stream({ data }))), values);
      assert.deepEqual(await client.stream({ document: 'a b#ž?.json' }), [1]);
    });

    test(`${format}: a minimum priority, then more()`, async (t) => {
      const doc = clientFor(t).load({ data: JSON.parse(SHOP), rules: SHOP_RULES, strategy: 'flat', priority: 'high' });
      assert.deepEqual((await doc.done).items[499], { name: 'Lamp 499' });
      assertRebuilt(await doc.more(), SHOP, 'shop');
    });

    test(`${format}: the server's complaint reaches the caller, and the client stays usable`, async (t) => {
      const client = clientFor(t);
      await assert.rejects(client.stream({ data: 1, rules: ['$.a=urgent'] }), { name: 'PjsError', message: /urgent/ });
      await assert.rejects(client.stream({ document: 'none.json' }), { name: 'PjsError', message: /none\.json/ });
      assert.equal(await client.stream({ data: 1 }), 1);
    });
  }

  test('load and the short receiver each rebuild every corpus document', needsData, async () => {
    for (const [name, source] of corpus) {
      const url = `${server.url}/pjs/docs/${name}`;
      assertRebuilt(await load(url).done, source, name);
      assertRebuilt(await load(url, { rules: rulesOf(name) }).done, source, name);
      assertRebuilt(await byReceiver(await fetchFrames(url)), source, name);
    }
  });

  test('load rebuilds every text that RFC 8259 accepts', needsData, async () => {
    const accepted = dataFiles('conformance/test_parsing').filter((path) => basename(path).startsWith('y_'));
    assert.ok(accepted.length > 0);
    for (const path of accepted) {
      const body = readFileSync(path, 'utf8');
      assertRebuilt(await load(encodeUrl(server, []), { body }).done, body, path);
    }
  });

  test('any document under any rules is rebuilt, and no snapshot on the way changes', () =>
    fc.assert(
      fc.asyncProperty(documents, ruleLists, fc.integer({ min: 1, max: 4 }), async (body, rules, every) => {
        const snapshots = [];
        const onFrame = ({ seq }) => seq % every === 0 && snapshots.push([doc.value, JSON.stringify(doc.value)]);
        const doc = load(encodeUrl(server, rules), { body, onFrame });
        assertRebuilt(await doc.done, body);
        for (const [snapshot, text] of snapshots) assert.equal(JSON.stringify(snapshot), text);
        assertRebuilt(await byReceiver(await fetchFrames(encodeUrl(server, rules), { method: 'POST', body })), body);
      }),
      RANDOM,
    ));

  test('the short receiver reports truncation and errors', async () => {
    const frames = await fetchFrames(`${server.url}/pjs/docs/shop.json`);
    await assert.rejects(byReceiver(frames.slice(0, -1)), /truncated/);
    await assert.rejects(byReceiver(frames.toSpliced(1, 1)), /out of order/);
    await assert.rejects(byReceiver([frames[0], { type: 'error', seq: 1, code: 'c', message: 'm' }]), /c: m/);
  });

  test('a load that loses its connection again and again resumes each time', async () => {
    let requests = 0;
    const cutting = async (url, init) => {
      requests++;
      const response = await fetch(url, init);
      return new Response((await response.arrayBuffer()).slice(0, 3000), response);
    };
    const doc = load(`${server.url}/pjs/docs/shop.json?frame_bytes=1024`, {
      fetch: cutting,
      retryDelay: 0,
      rules: SHOP_RULES,
    });
    assertRebuilt(await doc.done, SHOP, 'shop');
    assert.ok(requests > SHOP.length / 3000);
  });

  test('large integers arrive exactly', async () => {
    const doc = load(encodeUrl(server, []), { body: '{"id":9007199254740993}', parse: parseBigInts });
    assert.equal(await doc.when('/id'), 9007199254740993n);
  });
});
