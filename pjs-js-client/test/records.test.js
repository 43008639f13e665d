import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseBigInts, records } from '../src/index.js';
import { cutEvery, inPieces, latch, mock } from './support/mock.js';
import { serve, withoutServer } from './support/server.js';

const TYPE = 'application/x-ndjson';
const LINES = { 'content-type': TYPE };

async function all(rows, seen = []) {
  for await (const row of rows) seen.push(row);
  return seen;
}

const from = (text, options, size = 3) => records('/r', { fetch: inPieces(cutEvery(size, text), TYPE), ...options });

test('rows are the same wherever the bytes are cut', async () => {
  for (const size of [1, 2, 5, 1000]) {
    const rows = from('{"s":"ž語🧭"}\r\n\nnull\n9007199254740993', { parse: parseBigInts }, size);
    assert.deepEqual(await all(rows), [{ s: 'ž語🧭' }, null, 9007199254740993n]);
  }
});

test('an endless stream is read only as far as its rows are taken', async () => {
  let pulled = 0;
  function* endless() {
    for (;;) yield Buffer.from(`${++pulled}\n`);
  }
  for await (const row of records('/r', { fetch: inPieces(endless(), TYPE) })) if (row === 1000) break;
  assert.equal(pulled, 1000);
});

test('a row is there while the server waits, and leaving the loop closes the connection', async (t) => {
  const closed = latch();
  const { url } = await mock(t, (response) => response.writeHead(200, LINES).on('close', closed.open).write('1\n'));
  for await (const row of records(url)) {
    assert.equal(row, 1);
    break;
  }
  await closed;
});

test('a stream that is not whole fails after its good rows', async (t) => {
  for (const [text, expected, options] of [
    ['1\n{"a":', { kind: 'truncated', message: /row 2/ }],
    ['1\noops\n2\n', { kind: 'protocol', message: /row 2/ }],
    ['1\n{"pjs_aborted":"row 2: bad"', { kind: 'server', code: 'aborted', message: '/r: row 2: bad' }],
    ['1\n"longer than ten', { kind: 'limit', message: /maxRowLength/ }, { maxRowLength: 10 }],
  ]) {
    const seen = [];
    await assert.rejects(all(from(text, options), seen), expected);
    assert.deepEqual(seen, [1]);
  }
  const { url } = await mock(t, (response) => response.writeHead(200, LINES).write('1\n', () => response.destroy()));
  await assert.rejects(all(records(url)), { kind: 'network' });
});

test('silence, an abort and an answer of another type each have their kind', async (t) => {
  const { url } = await mock(t, (response, { path }) =>
    response.writeHead(200, path === '/frames' ? { 'content-type': 'application/pjs+ndjson' } : LINES).write('1\n2\n'),
  );
  await assert.rejects(all(records(url, { idleTimeout: 50 })), { kind: 'timeout' });
  await assert.rejects(all(records(`${url}/frames`)), { kind: 'protocol', message: /expected JSON Lines/ });
  const control = new AbortController();
  const rows = records(url, { signal: control.signal });
  await rows.next();
  control.abort();
  await assert.rejects(rows.next(), { kind: 'aborted' });
});

test('the real server sends a file a row at a time', { skip: withoutServer() }, async (t) => {
  const items = Array.from({ length: 20_000 }, (_, id) => ({ id }));
  const server = await serve({ 'a.json': JSON.stringify({ items }), 'bad.jsonl': '1\n2\noops\n' });
  t.after(server.stop);
  assert.deepEqual(await all(records(`${server.url}/pjs/records/a.json?at=/items`)), items);
  await assert.rejects(all(records(`${server.url}/pjs/records/none.json`)), { kind: 'http', status: 404 });
  // fetch may drop the last bytes of a transfer that breaks, and the server's reason with them.
  await assert.rejects(all(records(`${server.url}/pjs/records/bad.jsonl`)), { kind: /^(server|network)$/ });
});
