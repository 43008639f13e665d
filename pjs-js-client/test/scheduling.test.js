import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../src/index.js';
import { yieldToPage } from '../src/scheduler.js';
import { complete, inPieces, lines, patch, skeleton } from './support/mock.js';

/** Loads frames that are all there at once, on a clock by which each takes 5 ms. Gives what happened, in order. */
async function events(t, hidden) {
  const log = [];
  let now = 0;
  t.mock.method(performance, 'now', () => now);
  globalThis.document = { hidden };
  globalThis.requestAnimationFrame = (call) => hidden || setImmediate(() => call(log.push('paint')));
  t.after(() => delete globalThis.document && delete globalThis.requestAnimationFrame);
  const patches = [90, 90, 90, 90, 50, 50, 50, 50, 50, 50, 50].map((priority, i) =>
    patch(i + 1, '', [i], { at: i, priority }),
  );
  const fetch = inPieces([Buffer.from(lines(skeleton([]), ...patches, complete(12)))]);
  let tasks = 0;
  function onFrame({ seq }) {
    now += 5;
    log.push(seq);
    // Within a promise's callback, this runs once no other such callback is left.
    if (!tasks++) process.nextTick(() => ((tasks = 0), log.push('task')));
  }
  await load('/', { fetch, onFrame }).done;
  await yieldToPage();
  return log.join(' ');
}

test('frames that are all there are applied in short tasks, with a paint after the urgent ones', async (t) => {
  assert.match(await events(t, false), /^0 1 2 3 4 5 task paint 6 7 8 9 task 10 11 12/);
});

test('a hidden tab, which never paints, yields too', async (t) => {
  assert.match(await events(t, true), /^0 1 2 3 4 5 task 6 7 8 9 task 10 11 12/);
});

test('a subscriber that reads a growing map has a linear number of members copied', async (t) => {
  // The clock stands still, as if all arrived at once.
  t.mock.method(performance, 'now', () => 0);
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const size = 40_000;
  const members = (from) => Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`k${from + i}`, i]));
  const patches = Array.from({ length: size / 200 }, (_, i) => patch(i + 1, '', members(i * 200)));
  const pieces = [skeleton({}), ...patches, complete(patches.length + 1)].map((frame) => Buffer.from(lines(frame)));
  const doc = load('/', { fetch: inPieces(pieces) });
  const seen = new Set();
  doc.subscribe(() => seen.add(doc.value ?? {}));
  const value = await doc.done;
  await undefined;
  assert.ok(seen.has(value) && Object.keys(value).length === size);
  assert.ok([...seen].reduce((sum, snapshot) => sum + Object.keys(snapshot).length, 0) < 1.5 * size);
});
