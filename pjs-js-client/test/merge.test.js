import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, parseBigInts } from '../src/index.js';
import { Tree } from '../src/tree.js';
import { answering, complete, cutEvery, deliver, driven, inPieces, lines, patch, skeleton } from './support/mock.js';

const rebuilt = async (t, ...frames) => load((await answering(t, lines(...frames, complete(frames.length)))).url).done;
const named = (numbers) => Object.fromEntries(numbers.map((n) => [`k${n}`, n]));
const upTo = (count) => [...Array(count).keys()];

test('M1 to M3: the example of the protocol comes out in source order', async (t) => {
  const value = await rebuilt(
    t,
    skeleton({ items: [] }, { lengths: { '/items': 2 } }),
    patch(1, '', { id: 7, items: null }),
    patch(2, '/items', [{ name: 'Lamp' }, { name: 'Desk' }]),
    patch(3, '/items', [{ price: 19.9 }, { price: 120 }]),
    patch(4, '/items/0', { reviews: ['ok'], price: null }, { done: [''] }),
  );
  const source = '{"id":7,"items":[{"name":"Lamp","reviews":["ok"],"price":19.9},{"name":"Desk","price":120}]}';
  assert.equal(JSON.stringify(value), source);
});

test('M2: the outermost array starts at "at", nested ones at 0, and null is a value only where there is none', async (t) => {
  const value = await rebuilt(
    t,
    skeleton([]),
    patch(1, '', [1, [[2]]]),
    patch(2, '', [[[null, 3], null], null], { at: 1 }),
  );
  assert.deepEqual(value, [1, [[2, 3], null], null]);
});

test('M3: names that JavaScript lists first do not disturb the others', async (t) => {
  const { url } = await answering(
    t,
    `${lines(skeleton({ 2: {}, '02': {}, z: {} }))}{"type":"patch","seq":1,"path":"","data":{"a":1,"9":1,"2":null,"02":null,"b":1,"z":null}}\n${lines(complete(2))}`,
  );
  assert.deepEqual(Object.keys(await load(url).done), ['2', '9', 'a', '02', 'b', 'z']);
});

test('M3: a wide object is in source order in every snapshot', async (t) => {
  const server = await driven(t);
  const doc = load(server.url);
  await deliver(server, doc, skeleton({}));
  for (const [seq, step] of [4, 2, 1].entries()) {
    const numbers = upTo(400).filter((n) => n % step === 0);
    const data = named(numbers);
    if (seq) for (const n of numbers) if (n % (step * 2) === 0) data[`k${n}`] = null;
    await deliver(server, doc, patch(seq + 1, '', data));
    assert.equal(JSON.stringify(doc.value), JSON.stringify(named(numbers)));
  }
  doc.close();
});

test('a wide object that is filled in the middle is copied once, not for each patch', () => {
  const tree = new Tree({ ...named(upTo(100)), last: 0 });
  const versions = new Set();
  for (let n = 100; n < 20_000; n++) {
    tree.patch('', { ...named([n]), last: null }, 0, false);
    versions.add(tree.peek(''));
  }
  assert.equal(versions.size, 1);
  assert.deepEqual(Object.keys(tree.snapshot('')), [...Object.keys(named(upTo(20_000))), 'last']);
});

test('watching one place does not make a growing array elsewhere be copied again', () => {
  const tree = new Tree({ head: { title: 'x' }, rows: [] });
  const versions = new Set();
  for (let n = 0; n < 100; n++) {
    tree.snapshot('/head');
    tree.patch('/rows', [n], n, false);
    versions.add(tree.peek('/rows'));
  }
  assert.equal(versions.size, 1);
  assert.deepEqual(tree.snapshot('/rows'), upTo(100));
});

test('M4: open strings grow, also at the root and under escaped names', async (t) => {
  assert.equal(await rebuilt(t, skeleton('ab', { open: [''] }), patch(1, '', 'cd', { done: [''] })), 'abcd');
  const value = await rebuilt(
    t,
    skeleton({}),
    patch(1, '', { 'a/~1': 'x' }, { open: ['/a~1~01'] }),
    patch(2, '/a~1~01', 'y'),
  );
  assert.deepEqual(value, { 'a/~1': 'xy' });
});

test('a document that is empty or no container completes with its value', async (t) => {
  for (const value of [{}, [], null, 0, '', false]) assert.deepEqual(await rebuilt(t, skeleton(value)), value);
});

for (const width of [0, 100]) {
  test(`__proto__ and constructor are own members, among ${width} others`, async (t) => {
    const value = await rebuilt(
      t,
      skeleton({}),
      patch(1, '', named(upTo(width))),
      patch(2, '', JSON.parse('{"__proto__":{},"constructor":{}}')),
      patch(3, '/__proto__', { tier: 3 }),
      patch(4, '', JSON.parse('{"toString":1,"__proto__":{"__proto__":2},"constructor":{"name":"x"}}')),
    );
    const expected = JSON.parse('{"toString":1,"__proto__":{"tier":3,"__proto__":2},"constructor":{"name":"x"}}');
    assert.equal(JSON.stringify(value), JSON.stringify({ ...named(upTo(width)), ...expected }));
    assert.equal(Object.getPrototypeOf(value), Object.prototype);
    assert.equal({}.tier, undefined);
  });
}

test('a path cannot reach what an object inherits', async (t) => {
  for (const path of ['/__proto__', '/constructor/prototype', '/list/length']) {
    await assert.rejects(rebuilt(t, skeleton({ list: [] }), patch(1, path, { tier: 3 })), /has not arrived/);
  }
  assert.equal({}.tier, undefined);
});

test('300,000 elements in one frame, and that frame of over 1 MiB in pieces of 1 KB', async () => {
  const text = lines(skeleton([]), patch(1, '', upTo(300_000)), complete(2));
  assert.ok(text.length > 2 ** 20);
  let parsed = 0;
  const parse = (line) => ((parsed += line.length + 1), JSON.parse(line));
  assert.deepEqual(await load('/', { fetch: inPieces(cutEvery(1000, text)), parse }).done, upTo(300_000));
  assert.equal(parsed, text.length, 'each character is parsed once');
});

test('snapshots and frames never change, and snapshots share what did not', async (t) => {
  const server = await driven(t);
  const frames = [];
  const doc = load(server.url, { onFrame: (frame) => void frames.push(frame) });
  const sent = [
    skeleton({ rows: [], head: {} }),
    patch(1, '/rows', [{ a: 1 }, { a: 2 }]),
    patch(2, '/rows', [{}, { b: 3 }, 4]),
  ];
  await deliver(server, doc, sent[0], sent[1]);
  const before = doc.value;
  assert.equal(doc.value, before);
  await deliver(server, doc, sent[2]);
  assert.deepEqual(before, { rows: [{ a: 1 }, { a: 2 }], head: {} });
  assert.deepEqual(doc.value, { rows: [{ a: 1 }, { a: 2, b: 3 }, 4], head: {} });
  assert.equal(doc.value.head, before.head);
  assert.equal(doc.get('/rows/0'), before.rows[0]);
  assert.deepEqual(frames, sent);
  doc.close();
});

const BROKEN = {
  'expected a skeleton': [patch(0, '', {})],
  'expected seq 1': [skeleton({}), patch(2, '', {})],
  'unknown "v"': [skeleton({}, { v: 2 })],
  'unknown "type"': [skeleton({}), null],
  'no plain "data"': [skeleton({}), { type: 'patch', seq: 1, ops: [] }],
  'it overwrites a value': [skeleton({}), patch(1, '', { a: 1 }), patch(2, '', { a: 2 })],
  'it moves a member': [skeleton({ a: {}, b: {} }), patch(1, '', { b: null, a: null })],
  '"at" is 1, not 0 to 0': [skeleton([]), patch(1, '', [1], { at: 1 })],
  '"a" is not a JSON Pointer': [skeleton({ a: [] }), patch(1, 'a', [1])],
  'expected length 2 at "/a"': [skeleton({ a: [] }, { lengths: { '/a': 2 } }), patch(1, '/a', [1])],
};
for (const [complaint, frames] of Object.entries(BROKEN)) {
  test(`a broken stream is refused: ${complaint}`, async (t) => {
    await assert.rejects(rebuilt(t, ...frames), {
      kind: 'protocol',
      message: RegExp(`^bad frame \\w+: ${complaint}$`),
    });
  });
}

test('M4: a string that was not left open, or is done, cannot grow', async (t) => {
  await assert.rejects(rebuilt(t, skeleton('a'), patch(1, '', 'b')), /overwrites/);
  await assert.rejects(
    rebuilt(t, skeleton('a', { open: [''] }), patch(1, '', 'b', { done: [''] }), patch(2, '', 'c')),
    /overwrites/,
  );
});

test('parseBigInts keeps large integers exact, and nothing else changes', async (t) => {
  const data = String.raw`[9007199254740993,-12345678901234567890,9007199254740991,0.12345678901234567890,1e25,"\\","\"12345678901234567890"]`;
  const { url } = await answering(
    t,
    `${lines(skeleton([]))}{"type":"patch","seq":1,"path":"","data":${data}}\n${lines(complete(2))}`,
  );
  const expected = [9007199254740993n, -12345678901234567890n, ...JSON.parse(data).slice(2)];
  assert.deepEqual(await load(url, { parse: parseBigInts }).done, expected);
  assert.throws(() => parseBigInts('{12345678901234567890:1}'), SyntaxError);
});

test('patches far down merge in any order of places, without recursion, and leave snapshots as they were', () => {
  const tree = new Tree({ a: {}, ab: {} });
  let path = '/a';
  for (let depth = 0; depth < 20_000; depth += 100, path += '/a'.repeat(100)) {
    tree.patch(path, JSON.parse(`${'{"a":'.repeat(100)}{}${'}'.repeat(100)}`), 0, false);
  }
  const before = tree.snapshot('');
  for (const [i, place] of [path, '/ab', '/a/a', '/a', path, '', '/a/a'].entries())
    tree.patch(place, { [`n${i}`]: i }, 0, false);
  assert.deepEqual(tree.snapshot(path), { n0: 0, n4: 4 });
  assert.deepEqual(
    ['', '/a', '/a/a', '/ab'].map((place) => Object.keys(tree.snapshot(place)).join()),
    ['a,ab,n5', 'a,n3', 'a,n2,n6', 'n1'],
  );
  assert.deepEqual([before, before.a, before.a.a, before.ab].map(Object.keys), [['a', 'ab'], ['a'], ['a'], []]);
});
