import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { WebSocket } from 'ws';
import { expand } from '../src/columns.js';
import {
  createHttpTransport,
  createWebSocketTransport,
  load,
  loadPacked,
  parseBigInts,
  PjsClient,
} from '../src/index.js';
import { documents, RANDOM, ruleLists, tables } from './support/arbitrary.js';
import { answering, complete, lines, NDJSON, mock, patch, skeleton } from './support/mock.js';
import { dataFiles, withoutData } from './support/needs.js';
import { encodeUrl, fetchFrames, serve, withoutServer } from './support/server.js';

const inProject = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const packedPatch = (seq, size, packed) => ({ type: 'patch', seq, priority: 50, path: '', size, packed });
const ROWS = packedPatch(1, 17, { lengths: 2, of: { members: { a: [1, 2] } } });

test('k2: each example in the protocol page stands for what the page says', () => {
  const examples = [...inProject('docs/protocol.md').matchAll(/\| `([^`]+)` \| `([^`]+)` \|$/gm)];
  assert.equal(examples.length, 12);
  for (const [, column, values] of examples) {
    const data = `[${values}]`;
    const expected = JSON.parse(data);
    assert.deepEqual(expand({ lengths: expected.length, of: JSON.parse(column) }, data.length), expected);
  }
});

test('k1 to k4: what the Java receiver refuses is refused', async (t) => {
  const cases = inProject('pjs-domain/src/test/resources/dev/pjs/frame/bad-packed-patches.txt')
    .split('\n')
    .filter((line) => /^K\d/.test(line))
    .map((line) => line.split(' | ')[1]);
  assert.ok(cases.length > 25);
  const answers = cases.map(
    (fields) =>
      `${lines(skeleton([]))}{"type":"patch","seq":1,"priority":1,"path":"",${fields}}\n${lines(complete(2))}`,
  );
  const { url } = await answering(t, ...answers);
  for (const fields of cases) {
    const doc = loadPacked(url);
    await assert.rejects(doc.done, { kind: 'protocol', message: /^bad frame 1: / }, fields);
    assert.deepEqual(doc.value, []);
  }
});

test('k4: forms may be nested 32 deep, and no deeper', () => {
  const nested = (forms) => (forms ? { pick: 0, of: nested(forms - 1) } : ['x'.repeat(30)]);
  assert.equal(expand(nested(32), 32), 'x'.repeat(30));
  assert.throws(() => expand(nested(33), 32), /nested too deeply/);
});

test('k4: what frames expand to counts against maxBytes', async (t) => {
  const zeros = (seq) => ({ ...packedPatch(seq, 200_001, { lengths: 1e5, of: 0 }), at: (seq - 1) * 1e5 });
  const { url } = await answering(t, lines(skeleton([]), zeros(1), zeros(2), zeros(3), complete(4)));
  const doc = loadPacked(url, { maxBytes: 500_000 });
  await assert.rejects(doc.done, { kind: 'limit' });
  assert.equal(doc.value.length, 2e5);
});

test('repeated values are separate objects, and __proto__ is a name like any other', () => {
  const [one, two] = expand(JSON.parse('{"lengths":2,"of":{"pick":0,"of":{"members":{"__proto__":[[]]}}}}'), 35);
  assert.equal(JSON.stringify([one, two]), '[{"__proto__":[]},{"__proto__":[]}]');
  assert.notEqual(one.__proto__, two.__proto__);
});

test('load fails on a packed frame, and shows nothing of it', async (t) => {
  const { url } = await answering(t, lines(skeleton([]), ROWS, complete(2)));
  const doc = load(url);
  await assert.rejects(doc.done, { kind: 'protocol', message: /no plain "data"/ });
  assert.deepEqual(doc.value, []);
});

test('loadPacked asks for the encoding, resumes, and shows onFrame plain frames', async (t) => {
  const answers = [lines(skeleton([], { id: 'i' }), ROWS), lines(patch(2, '', [3], { at: 2 }), complete(3))];
  const { url, requests } = await mock(t, (response, { index }) => response.writeHead(200, NDJSON).end(answers[index]));
  const seen = [];
  const doc = loadPacked(`${url}/?x=1`, { retryDelay: 0, onFrame: (frame) => seen.push(frame) });
  assert.deepEqual(await doc.done, [{ a: 1 }, { a: 2 }, 3]);
  assert.deepEqual(seen[1], patch(1, '', [{ a: 1 }, { a: 2 }]));
  assert.deepEqual(
    requests.map((request) => request.url),
    ['/?x=1&pjs_encoding=packed', '/?x=1&pjs_encoding=packed&pjs_after=i%3A1'],
  );
});

test('a reviver, which would see columns, and an unknown encoding are wrong calls', () => {
  assert.throws(() => loadPacked('/', { parse: (text) => JSON.parse(text) }), /JSON.parse or parseBigInts/);
  const client = new PjsClient({ transport: createHttpTransport({ baseUrl: '' }) });
  assert.throws(() => client.load({ data: 1, encoding: 'json-patch' }), /not "plain" or "packed"/);
});

describe('against the real encoder', { skip: withoutServer() }, () => {
  const orders = Array.from({ length: 900 }, (_, id) => ({ id, state: id % 7 ? 'shipped' : 'lost' }));
  let server;
  before(async () => (server = await serve({ 'orders.json': JSON.stringify(orders) })));
  after(() => server?.stop());

  /** Gives the number of packed patches. */
  async function assertSameAsPlain(body, rules) {
    const url = encodeUrl(server, rules);
    const texts = await Promise.all(
      [url, `${url}&encoding=packed`].map(async (each) => {
        const headers = { 'content-type': 'application/json' };
        return (await (await fetch(each, { method: 'POST', body, headers })).text()).trim().split('\n');
      }),
    );
    assert.equal(texts[1].length, texts[0].length);
    let count = 0;
    texts[1].forEach((text, seq) => {
      assert.ok(Buffer.byteLength(text) <= Buffer.byteLength(texts[0][seq]));
      const { packed, size } = JSON.parse(text);
      if (packed === undefined) return;
      count++;
      const [actual, expected] = [expand(packed, size), JSON.parse(texts[0][seq]).data];
      assert.deepEqual(actual, expected);
      assert.equal(JSON.stringify(actual), JSON.stringify(expected), 'the order of members');
    });
    assert.equal(JSON.stringify(await loadPacked(url, { body }).done), JSON.stringify(JSON.parse(body)));
    return count;
  }

  test('any document under any rules is the same as in plain frames, and no frame is longer', async () => {
    const numRuns = 150;
    let packed = 0;
    await fc.assert(
      fc.asyncProperty(fc.oneof(documents, tables, tables), ruleLists, async (text, rules) => {
        packed += await assertSameAsPlain(text, rules);
      }),
      { ...RANDOM, numRuns },
    );
    assert.ok(packed > numRuns, `only ${packed} patches were packed`);
  });

  test('every corpus document is rebuilt', { skip: withoutData() }, async () => {
    let packed = 0;
    for (const file of dataFiles('corpus')) packed += await assertSameAsPlain(readFileSync(file, 'utf8'), []);
    assert.ok(packed > 0);
  });

  test('parseBigInts keeps large integers exact', async () => {
    const ids = Array.from({ length: 99 }, (_, i) => 2n ** BigInt(50 + (i >> 4)) + BigInt(i));
    const body = `[${ids.map((id) => `{"identifier":${id}}`)}]`;
    const url = `${server.url}/pjs/encode?strategy=flat`;
    assert.ok((await fetchFrames(`${url}&encoding=packed`, { method: 'POST', body }))[1].packed);
    assert.deepEqual(await loadPacked(url, { body, parse: parseBigInts }).done, parseBigInts(body));
  });

  for (const format of ['ndjson', 'sse', 'json', 'ws']) {
    test(`a PjsClient asks for packed frames over ${format}`, async (t) => {
      const transport =
        format === 'ws'
          ? createWebSocketTransport({ url: `${server.url.replace('http', 'ws')}/pjs/ws`, WebSocket })
          : createHttpTransport({ baseUrl: server.url, format });
      let packed;
      const client = new PjsClient({ transport: spiedOn(transport, (frame) => (packed ||= 'packed' in frame)) });
      t.after(() => client.close());
      for (const subject of [{ data: orders }, { document: 'orders.json' }]) {
        packed = false;
        assert.deepEqual(await client.stream({ ...subject, encoding: 'packed' }), orders);
        assert.ok(packed);
      }
    });
  }
});

/** A transport that shows its frames as they came. */
function spiedOn(transport, see) {
  function prepare(options) {
    const prepared = transport.prepare(options);
    async function* source(attempt) {
      for await (const frames of prepared.source(attempt)) {
        frames.forEach(see);
        yield frames;
      }
    }
    return { ...prepared, source };
  }
  return { ...transport, prepare };
}
