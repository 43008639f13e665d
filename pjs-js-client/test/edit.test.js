import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { load, loadPacked } from '../src/index.js';
import { Update } from '../src/update.js';
import { RANDOM } from './support/arbitrary.js';
import { complete, edit, inPieces, lines, patch, skeleton } from './support/mock.js';

function frozen(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

const from = (value, text, options, open = load) =>
  open('/', { from: { version: 'A', value: frozen(value) }, fetch: inPieces([Buffer.from(text)]), ...options });

/** Applies edits of the root, each given as JSON text, so that names keep their order. */
function edited(value, ...edits) {
  const frames = edits.map((text, seq) => `{"type":"edit","seq":${seq},"base":"A","path":"","edit":${text}}\n`);
  return from(value, frames.join('') + lines(complete(edits.length, { version: 'B' })));
}

for (const [before, change, after] of [
  ['{"a":1}', 'null', 'null'],
  ['{"a":1}', '["set",[{"b":["remove"]}]]', '[{"b":["remove"]}]'],
  ['{"a":1,"z":2}', '{"b":["set",{}],"z":[],"y":3}', '{"a":1,"b":{},"z":2,"y":3}'],
  ['{"a":1,"b":2,"c":3}', '{"n":0,"a":["remove"],"c":["move",4],"b":[]}', '{"n":0,"c":4,"b":2}'],
  ['{"a":1,"b":2}', '{"a":["move",[]]}', '{"b":2,"a":1}'],
  ['{"7":1,"02":2,"z":3}', '{"n":0,"5":5,"7":[],"02":[]}', '{"5":5,"7":1,"n":0,"02":2,"z":3}'],
  ['{"a":1}', '{"__proto__":["set",{"x":1}],"constructor":2,"a":[]}', '{"__proto__":{"x":1},"constructor":2,"a":1}'],
  ['{"__proto__":{"x":1},"a":1}', '{"__proto__":["move",{"x":2}]}', '{"a":1,"__proto__":{"x":2}}'],
  ['[0,1,2,3,4]', '["splice",[3,2],["insert",[],null],[0,1],-1,1,[5,0]]', '[3,4,[],null,0,2]'],
  ['[{"n":1},[1],"a",7]', '["splice",{"n":2},["splice",-1],["append","b"],["set",8]]', '[{"n":2},[],"ab",8]'],
  ['"a🧭b🧭c"', '["splice",2,-2,"ž"]', '"a🧭žc"'],
  ['"\\ud83ex"', '["splice",1,"-",-1]', '"\\ud83e-"'],
]) {
  test(`E1 to E4: ${change} makes ${after} of ${before}`, async () => {
    const doc = edited(JSON.parse(before), change);
    assert.equal(JSON.stringify(await doc.done), after);
    assert.deepEqual([doc.version, doc.stale, {}.x], ['B', false, undefined]);
  });
}

for (const [before, change, message] of [
  ['[]', '{"length":0}', /does not fit/],
  ['{}', '{"a":["remove"]}', /does not fit/],
  ['{}', '{"toString":["move",[]]}', /does not fit/],
  ['{}', '{"__proto__":{"x":1}}', /does not fit/],
  ['{}', '{"a":[]}', /does not fit/],
  ['{"a":1}', '{"a":["remove",1]}', /malformed/],
  ['{"a":1}', '["remove"]', /malformed/],
  ['1', '["set"]', /malformed/],
  ['1', '["append","a"]', /does not fit/],
  ['"a"', '["append",1]', /malformed/],
  ['[1]', '["splice",2]', /out of range/],
  ['[1]', '["splice",-2]', /out of range/],
  ['[1]', '["splice",0.5]', /out of range/],
  ['[1]', '["splice",[-1,1]]', /out of range/],
  ['[1]', '["splice",1,{}]', /out of range/],
  ['[1]', '["splice","a"]', /malformed/],
  ['[1,2]', '["splice",1,[0,1]]', /used twice/],
  ['[1,2]', '["splice",[1,1],[0,0]]', /used twice/],
  ['"🧭"', '["splice",2]', /out of range/],
  ['"a"', '["splice",[0,1]]', /malformed/],
  ['"\\ud83e"', '["append","\\udded"]', /lone surrogates/],
  ['"\\ud83ex\\udded"', '["splice",1,-1]', /lone surrogates/],
]) {
  test(`${change} on ${before} is refused, and the base stays`, async () => {
    const value = JSON.parse(before);
    const doc = edited(value, change);
    await assert.rejects(doc.done, { kind: 'protocol', message });
    assert.deepEqual([doc.value, doc.version, doc.stale, {}.x], [value, 'A', true, undefined]);
  });
}

test('U2: an update for another version, with a gap or without a version is refused', async () => {
  const first = edit(0, '', 2, { base: 'A' });
  for (const [frames, message] of [
    [[edit(0, '', 2, { base: 'Z' })], /"base" is not the version held/],
    [[complete(0, { version: 'B' })], /"base" is not the version held/],
    [[first, edit(2, '', 3)], /expected seq 1/],
    [[first, complete(1)], /no "version"/],
    [[first, patch(1, '', {})], /no plain "edit"/],
    [[edit(0, '/__proto__', { x: 1 }, { base: 'A' })], /has not arrived/],
  ]) {
    await assert.rejects(from({}, lines(...frames)).done, { kind: 'protocol', message });
  }
});

test('rows that did not change stay the same objects when they move, by edits or by a whole load', async () => {
  const old = { head: { title: 'x' }, rows: [{ id: 1, tags: ['a'] }, { id: 2 }, { id: 3 }] };
  const next = { head: { title: 'x' }, rows: [{ id: 3 }, { id: 2 }, { id: 1, tags: ['a'], n: 1 }] };
  const byEdits = await edited(old, '{"rows":["splice",[2,1],[1,1],[0,1],[3,0]]}', '{"rows":["splice",2,{"n":1}]}')
    .done;
  const byLoad = await from(old, lines(skeleton({}), patch(1, '', next), complete(2, { version: 'B' }))).done;
  for (const value of [byEdits, byLoad]) {
    assert.deepEqual(value, next);
    assert.equal(value.head, old.head);
    assert.equal(value.rows[0], old.rows[2]);
    assert.equal(value.rows[1], old.rows[1]);
  }
  assert.equal(byEdits.rows[2].tags, old.rows[0].tags);
});

test('the frames of one update share one copy of a long array and of a wide object', () => {
  const rows = Array.from({ length: 1000 }, () => ({ n: 0 }));
  const map = Object.fromEntries(rows.map((row, i) => [`k${i}`, row]));
  const update = new Update({ version: 'A', value: frozen({ rows, map }) });
  const copies = new Set();
  for (let seq = 0; seq < 100; seq++) {
    const change = { rows: ['splice', seq, { n: 1 }], map: { [`new${seq}`]: 1, [`k${seq}`]: { n: 1 } } };
    update.apply(edit(seq, '', change, { base: 'A' }));
    copies.add(update.tree.peek('/rows')).add(update.tree.peek('/map'));
  }
  assert.equal(copies.size, 2);
  assert.deepEqual(Object.keys(update.tree.snapshot('/map')).slice(0, 4), ['new0', 'k0', 'new1', 'k1']);
});

test('U6: a packed edit is expanded', async () => {
  const packed = { type: 'edit', seq: 0, base: 'A', path: '', size: 7, packed: { members: { a: 2 } } };
  const text = lines(packed, complete(1, { version: 'B' }));
  assert.deepEqual(await from({ a: 1 }, text, {}, loadPacked).done, { a: 2 });
  await assert.rejects(from({ a: 1 }, text).done, /no plain "edit"/);
});

test('a value that the option parse has revived replaces the old one', async () => {
  const parse = (text) => JSON.parse(text, (name, value) => (name === 'time' ? new Date(value) : value));
  const text = lines(edit(0, '', { time: 5 }, { base: 'A' }), complete(1, { version: 'B' }));
  assert.deepEqual(await from({ time: new Date(1) }, text, { parse }).done, { time: new Date(5) });
});

test('any edit is applied or refused by a rule, and never harms the base or leaves a hole', () => {
  const name = fc.constantFrom('a', 'b', '0', '__proto__', 'length');
  const verb = fc.constantFrom('set', 'append', 'splice', 'splice', 'insert', 'remove', 'move', 0, 1);
  const { change } = fc.letrec((tie) => ({
    change: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, 'x', -1, 0, 1, 2, 1e99),
      fc.array(fc.tuple(name, tie('change')), { maxLength: 2 }).map(Object.fromEntries),
      fc.tuple(verb, fc.array(tie('change'), { maxLength: 3 })).map(([first, rest]) => [first, ...rest]),
    ),
  }));
  const value = frozen({ a: [1, { a: 'x🧭' }, [2]], b: 'text', 0: {} });
  const property = fc.property(
    fc.array(fc.tuple(fc.constantFrom('', '/a', '/b', '/a/1'), change), { maxLength: 3 }),
    (edits) => {
      const update = new Update({ version: 'A', value });
      try {
        edits.forEach(([path, each], seq) => update.apply(frozen(edit(seq, path, each, { base: 'A' }))));
      } catch (error) {
        return assert.match(error.message, /\(E\d\)$|has not arrived$/);
      }
      const result = update.tree.snapshot('');
      assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
    },
  );
  fc.assert(property, { ...RANDOM, numRuns: 3000 });
});
