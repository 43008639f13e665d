// Measures the time and memory that ten times the document takes, beside JSON.parse.
// Usage: npm run bench:growth [-- DIR], where DIR was written by `pjs bench growth --save DIR`
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launcher } from '../test/support/launcher.js';
import { bodyOf, chunksOf, loadFrom, timeInterleaved } from './support.js';

const SCALE = 10;

function savedDocuments() {
  const folder = mkdtempSync(join(tmpdir(), 'pjs-growth-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  execFileSync(launcher, ['bench', 'growth', '--save', folder], { stdio: 'inherit' });
  return folder;
}

/** Each returns the objects that it retains, for the heap measurement. */
function contenders(file) {
  const json = readFileSync(`${file}.json`);
  const chunks = chunksOf(readFileSync(`${file}.ndjson`));
  return {
    async load() {
      const doc = loadFrom({ body: bodyOf(chunks) });
      await doc.done;
      return doc;
    },
    'JSON.parse': async () => ({ value: JSON.parse(json.toString()) }),
  };
}

/** Without recursion, which the deepest document would overflow. */
function assertSame(...roots) {
  for (const waiting = [roots]; waiting.length;) {
    const [actual, expected] = waiting.pop();
    if (typeof expected !== 'object') assert.equal(actual, expected);
    else {
      assert.deepEqual(Object.keys(actual), Object.keys(expected));
      for (const name of Object.keys(expected)) waiting.push([actual[name], expected[name]]);
    }
  }
}

async function retainedBytesPerCopy(copies, run) {
  const live = async () => {
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const kept = [];
  // One run first, so that what the JavaScript engine retains from a run is already in the baseline.
  await run();
  const before = await live();
  while (kept.length < copies) kept.push(await run());
  return ((await live()) - before) / kept.length;
}

const folder = process.argv[2] ?? savedDocuments();
const table = {};
for (const file of readdirSync(folder).filter((name) => name.endsWith('.1.json'))) {
  const shape = file.split('.')[0];
  const [small, large] = [1, SCALE].map((scale) => contenders(join(folder, `${shape}.${scale}`)));
  const names = Object.keys(small);
  assertSame((await large.load()).value, (await large['JSON.parse']()).value);
  const millis = await timeInterleaved([...Object.values(small), ...Object.values(large)], {
    millis: 1500,
    least: true,
  });
  table[shape] = {};
  for (const [i, name] of names.entries()) {
    const memory = (await retainedBytesPerCopy(2, large[name])) / (await retainedBytesPerCopy(SCALE, small[name]));
    const time = millis[i + names.length] / millis[i];
    table[shape][name] = `${time.toFixed(1)} / ${memory > 0 ? memory.toFixed(1) : 'lost in noise'}`;
  }
}
console.log(`Node ${process.versions.node}. Time / memory for the larger document, as multiples of the smaller's.`);
console.table(table);
