import assert from 'node:assert/strict';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { WebSocket } from 'ws';
import { createHttpTransport, createWebSocketTransport, load, loadPacked, PjsClient } from '../src/index.js';
import { documents, RANDOM, ruleLists } from './support/arbitrary.js';
import { latch, until } from './support/mock.js';
import { serve, withoutServer } from './support/server.js';

const order = (id) => ({ id, name: `Order ${id}`, tags: ['ž語🧭', `t${id % 7}`] });
const orders = (count) => Array.from({ length: count }, (_, id) => order(id));

/** A changed copy of a value: members and rows come, go, repeat and move, texts are edited, and types change. */
function changed(value, random) {
  if (typeof value === 'string' && value.length > 50) return [...value].toSpliced(random(50), random(3), '🧭').join('');
  if (typeof value !== 'object' || value === null) return random(8) ? value : [random(9), { a: [] }][random(2)];
  const entries = Object.entries(value).map(([name, child]) => [name, random(2) ? child : changed(child, random)]);
  for (let left = random(3); left > 0 && entries.length; left--) {
    const taken = entries.splice(random(entries.length), 1);
    const added = [[], taken, [...taken, ...taken], [[['__proto__', '3', '03', 'new'][random(4)], { n: 1 }], ...taken]];
    entries.splice(random(entries.length + 1), 0, ...added[random(4)]);
  }
  return Array.isArray(value) === random(20) > 0 ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

describe('updates and parts from the real server', { skip: withoutServer() }, () => {
  let server;
  // Too little to keep the old version of the longest document.
  before(async () => (server = await serve({}, { PJS_VERSION_MEMORY: '1000000' })));
  after(() => server?.stop());

  function publish(name, value) {
    writeFileSync(join(server.dir, '.next'), typeof value === 'string' ? value : JSON.stringify(value));
    renameSync(join(server.dir, '.next'), join(server.dir, name));
    return `${server.url}/pjs/docs/${name}`;
  }

  test('seeded random pairs, plain and packed: refresh() gives the new version and leaves the old', async () => {
    let runs = 0;
    let withEdits = 0;
    const property = fc.asyncProperty(documents, ruleLists, fc.nat(), async (text, rules, seed) => {
      const random = (bound) => (seed = ((seed + 1) * 48271) % 2147483647) % bound;
      const name = `pair${runs++}.json`;
      const rest = JSON.stringify(orders(40));
      const url = `${publish(name, `{"a":${text},"b":${rest}}`)}?frame_bytes=1024`;
      const onFrame = ({ type, seq }) => void (withEdits += type === 'edit' && seq === 0);
      const doc = (runs % 2 ? load : loadPacked)(url, { versioned: true, sections: runs % 3 === 0, rules, onFrame });
      const old = await doc.done;
      const oldText = JSON.stringify(old);
      const next = JSON.stringify({ a: changed(old.a, random), b: changed(old.b, random), runs });
      publish(name, next);
      assert.equal(JSON.stringify(await doc.refresh()), next);
      assert.equal(JSON.stringify(old), oldText);
    });
    await fc.assert(property, { ...RANDOM, numRuns: 50 });
    assert.ok(withEdits > runs / 2, `only ${withEdits} of ${runs} came as edits`);
  });

  test('a row that is called final never changes afterwards, and rows are final before their array', async () => {
    const url = `${publish('final.json', { orders: orders(300) })}?frame_bytes=1024`;
    let early = 0;
    function onFrame() {
      for (let id = 0; id < 300 && doc.status('/orders') === 'loading'; id += 13) {
        if (doc.status(`/orders/${id}`) !== 'final') continue;
        assert.deepEqual(doc.get(`/orders/${id}`), order(id));
        early++;
      }
    }
    const doc = load(url, { rules: ['$.orders[*].name=high', '$.orders[*].tags=low'], onFrame });
    await doc.done;
    assert.ok(early > 0);
    assert.deepEqual(await load(url, { rules: ['$.orders[0:20]=99'], priority: 99 }).when('/orders/19'), order(19));
  });

  for (const format of ['ndjson', 'sse', 'websocket']) {
    function clientFor(t) {
      const transport =
        format === 'websocket'
          ? createWebSocketTransport({ url: `${server.url.replace('http', 'ws')}/pjs/ws`, WebSocket })
          : createHttpTransport({ baseUrl: server.url, format });
      const client = new PjsClient({ transport });
      t.after(() => client.close());
      return client;
    }

    test(`${format}: a watch follows a file, and so does one of a part and one from a saved version`, async (t) => {
      const document = `watched-${format}.json`;
      const client = clientFor(t);
      publish(document, { orders: orders(500) });
      const doc = client.load({ document, watch: true });
      const top = client.load({ document, watch: true, at: '/orders', rows: [0, 2], encoding: 'packed' });
      const [first] = await Promise.all([doc.done, top.done]);
      const [saved, bytes] = [doc.save(), doc.progress.bytes];
      const next = { orders: [order(499), order(900), ...orders(499)] };
      publish(document, next);
      await until(doc, () => doc.version !== saved.version);
      assert.deepEqual(doc.value, next);
      assert.equal(doc.get('/orders/2'), first.orders[0]);
      assert.ok(doc.progress.bytes - bytes < 1000);
      await until(top, () => top.total === 501);
      assert.deepEqual(top.value, next.orders.slice(0, 2));

      const later = client.load({ document, from: saved });
      assert.deepEqual([await later.done, later.version], [next, doc.version]);
      assert.equal(await later.refresh(), later.value);
      assert.ok(later.progress.bytes < 1000);
    });

    test(`${format}: want gives far rows during a load, and follows a change of content`, async (t) => {
      const document = `wanted-${format}.json`;
      publish(document, { orders: orders(20_000), more: { a: [1] } });
      const released = latch();
      let skeletons = 0;
      const onFrame = ({ type }) => type === 'skeleton' && ++skeletons && released;
      const doc = clientFor(t).load({ document, rules: ['$.more=low'], strategy: 'flat', onFrame });
      assert.deepEqual(await doc.want('/orders', { from: 19_998, to: 20_020 }), [order(19_998), order(19_999)]);
      assert.deepEqual([await doc.want('/more/a'), await doc.want('/more/none')], [[1], undefined]);
      assert.deepEqual(await doc.want('/more', { to: 1 }), { a: [1] });
      const next = { orders: orders(20_001).slice(1), more: {} };
      publish(document, next);
      assert.deepEqual(await doc.want('/orders', { from: 100, to: 101 }), [order(101)]);
      released.open();
      assert.deepEqual([await doc.done, skeletons], [next, 2]);
    });

    test(`${format}: want fetches what a minimum priority left out of a posted document`, async (t) => {
      const doc = clientFor(t).load({ data: { orders: orders(50) }, strategy: 'flat', priority: 'high', retries: 1 });
      await doc.done;
      assert.deepEqual([await doc.want('/orders/40'), doc.state], [order(40), 'partial']);
    });
  }
});
