import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { load } from '../src/index.js';
import { complete, deliver, patch, scripted, skeleton, until } from './support/mock.js';

const LENGTH = 100;
const rows = (from, to, of = 'x') => Array.from({ length: to - from }, (_, i) => ({ n: from + i, of }));
const start = (id) => [
  skeleton({ rows: [] }, { id, lengths: { '/rows': LENGTH } }),
  patch(1, '/rows', rows(0, 3, id ?? 'x'), { pending: '' }),
];
const refuse = ({ response }, status, code) => response.writeHead(status).end(JSON.stringify({ code }));

/** Answers a request for rows, and says which they were. */
function answer(request) {
  const range = request.query.get('pjs_rows');
  const [from, to] = range.split(':').map((row) => Math.min(row, LENGTH));
  const data = rows(from, to, request.query.get('pjs_of'));
  request.end(skeleton([], { total: LENGTH }), patch(1, '', data), complete(2, { total: LENGTH }));
  return range;
}

/** A load whose bulk is held back. */
async function running(t, options, frames = start('x')) {
  const server = await scripted(t);
  const doc = load(`${server.url}/d?page=2`, options);
  t.after(() => doc.close());
  const bulk = await server.next();
  await deliver(bulk, doc, ...frames);
  return { server, doc, bulk };
}

test('far rows come while the bulk is held back, and then get, status and when answer for them', async (t) => {
  const { server, doc, bulk } = await running(t, { rules: ['$.a=high'] });
  const waiting = doc.when('/rows/51/n');
  const wanted = doc.want('/rows', { from: 50, to: 52 });
  const request = await server.next();
  assert.equal(request.url, '/d?page=2&pjs_at=%2Frows&pjs_rows=50%3A52&pjs_of=x&pjs_rule=%24.a%3Dhigh');
  answer(request);
  assert.deepEqual([await wanted, await waiting], [rows(50, 52), 51]);
  assert.equal(doc.get('/rows/50'), (await wanted)[0]);
  assert.deepEqual(
    ['2', '49', '50', '51/n', '51/none', '52', '050', '100'].map((row) => doc.status(`/rows/${row}`)),
    ['final', 'loading', 'final', 'final', 'absent', 'loading', 'absent', 'absent'],
  );
  assert.deepEqual(await doc.want('/rows', { to: 3 }), rows(0, 3));
  assert.equal(await doc.want('/rows/50/n'), 50);
  bulk.end(patch(2, '/rows', rows(3, LENGTH), { at: 3 }), complete(3));
  assert.deepEqual(await doc.done, { rows: rows(0, LENGTH) });
  assert.deepEqual(await doc.want('/rows', { from: 98 }), rows(98, LENGTH));
  assert.equal(server.requests.length, 2);
});

test('wants that overlap fetch each row once', async (t) => {
  const { server, doc } = await running(t);
  const ranges = [
    [20, 30],
    [25, 40],
    [10, 45],
    [22, 24],
    [90, 200],
  ];
  const wants = ranges.map(([from, to]) => doc.want('/rows', { from, to }));
  const row = doc.want('/rows/21');
  const asked = [];
  while (asked.length < 5) asked.push(answer(await server.next()));
  assert.deepEqual(
    await Promise.all(wants),
    ranges.map(([from, to]) => rows(from, Math.min(to, LENGTH))),
  );
  assert.deepEqual(await row, rows(21, 22)[0]);
  assert.deepEqual(asked.sort(), ['10:20', '20:30', '30:40', '40:45', '90:200']);
  assert.equal(server.requests.length, 6);
});

test('an aborted want ends alone, and its request ends with the last that waits for it', async (t) => {
  const { server, doc } = await running(t);
  const controllers = [0, 1, 2].map(() => new AbortController());
  const wants = controllers.map(({ signal }, i) =>
    doc.want('/rows', { from: i < 2 ? 20 : 60, to: i < 2 ? 30 : 70, signal }),
  );
  const requests = [await server.next(), await server.next()].sort((a, b) => a.url.localeCompare(b.url));
  for (const i of [0, 2]) {
    controllers[i].abort();
    await assert.rejects(wants[i], { kind: 'aborted' });
  }
  await requests[1].closed;
  answer(requests[0]);
  assert.deepEqual(await wants[1], rows(20, 30));
  assert.equal(doc.state, 'loading');
});

test('a want ends when the load gets there first, or the document is closed', async (t) => {
  const { server, doc, bulk } = await running(t);
  const near = doc.want('/rows', { from: 3, to: 5 });
  const overtaken = await server.next();
  bulk.send(patch(2, '/rows', rows(3, 5), { at: 3, pending: '' }));
  assert.deepEqual(await near, rows(3, 5));
  await overtaken.closed;
  const far = doc.want('/other');
  const request = await server.next();
  doc.close();
  await assert.rejects(far, { kind: 'aborted' });
  await request.closed;
});

test('when the content has changed, the document moves to it and nothing goes blank', async (t) => {
  const { server, doc, bulk } = await running(t);
  const first = doc.want('/rows', { from: 50, to: 52 });
  answer(await server.next());
  await first;
  const blanks = [];
  doc.subscribe(() => blanks.push(...['/rows/2', '/rows/50'].filter((row) => !doc.get(row))));
  const second = doc.want('/rows', { from: 70, to: 72 });
  refuse(await server.next(), 409, 'changed');
  await bulk.closed;
  const reload = await server.next();
  assert.equal(reload.url, '/d?page=2');
  reload.send(start('y')[0]);
  assert.deepEqual([answer(await server.next()), answer(await server.next())].sort(), ['50:52', '70:72']);
  assert.deepEqual(await second, rows(70, 72, 'y'));
  assert.deepEqual([doc.get('/rows/2/of'), doc.stale], ['x', true]);
  reload.send(start('y')[1]);
  await until(doc, () => doc.get('/rows/2/of') === 'y' && doc.get('/rows/50/of') === 'y');
  reload.end(patch(2, '/rows', rows(3, LENGTH, 'y'), { at: 3 }), complete(3));
  assert.deepEqual([await doc.done, doc.stale, blanks], [{ rows: rows(0, LENGTH, 'y') }, false, []]);
});

test('a place that is not there is absent, but a document that has gone is a failure', async (t) => {
  const { server, doc } = await running(t);
  const absent = doc.want('/none');
  refuse(await server.next(), 404, 'not_found');
  assert.equal(answer(await server.next()), '0:0');
  assert.deepEqual([await absent, doc.status('/none/x')], [undefined, 'absent']);
  const gone = doc.want('/other');
  refuse(await server.next(), 404, 'not_found');
  refuse(await server.next(), 404, 'not_found');
  await assert.rejects(gone, { status: 404 });
  assert.equal(doc.status('/other'), 'loading');
});

test('without an id, or with a body, a want waits for the load', async (t) => {
  for (const [options, id] of [[{}], [{ body: '{}' }, 'x']]) {
    const { server, doc, bulk } = await running(t, options, start(id));
    const wanted = doc.want('/rows', { from: 50, to: 52 });
    await setImmediate();
    bulk.end(patch(2, '/rows', rows(3, LENGTH), { at: 3 }), complete(3));
    assert.deepEqual([await wanted, server.requests.length], [rows(50, 52), 1]);
  }
});

test('a want waits for the load if the server refuses parts, or sends the whole document for one', async (t) => {
  for (const respond of [(request) => refuse(request, 400, 'bad_request'), (request) => request.send(...start('x'))]) {
    const { server, doc, bulk } = await running(t);
    const wanted = doc.want('/rows/50');
    const request = await server.next();
    const noticed = new Promise((resolve) => doc.subscribe(resolve));
    respond(request);
    await noticed;
    bulk.end(patch(2, '/rows', rows(3, LENGTH), { at: 3 }), complete(3));
    assert.deepEqual([await wanted, server.requests.length], [rows(50, 51)[0], 2]);
  }
});

test('a part has its total, and a plain answer is not taken for one', async (t) => {
  const server = await scripted(t);
  const doc = load(server.url, { at: '/rows', rows: [98, 120] });
  answer(await server.next());
  assert.deepEqual([await doc.done, doc.total], [rows(98, LENGTH, null), LENGTH]);
  const plain = load(server.url, { at: '/rows' });
  (await server.next()).response.setHeader('content-type', 'application/json').end('{"rows":[]}');
  await assert.rejects(plain.done, { kind: 'protocol', message: /not the part/ });
});
