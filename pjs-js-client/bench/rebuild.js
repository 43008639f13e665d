// Times rebuilding documents from their frames, beside JSON.parse and jsonriver on the plain JSON.
// Usage: npm run bench -- FILE...
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parse as jsonriver } from 'jsonriver';
import { load } from '../src/index.js';
import { launcher } from '../test/support/launcher.js';

const CHUNK_BYTES = 65_536;
const MILLIS_A_FILE = 3500;
const LEAST_ROUNDS = 10;

const files = process.argv.slice(2);
if (!files.length) {
  console.error('usage: npm run bench -- FILE...');
  process.exit(2);
}

/** Bytes in memory, in pieces as a socket gives them. */
function chunksOf(bytes) {
  const count = Math.ceil(bytes.length / CHUNK_BYTES);
  return Array.from(
    { length: count },
    (_, i) => new Uint8Array(bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES)),
  );
}

function loadFrom(content) {
  const headers = new Map([['content-type', 'application/pjs+ndjson']]);
  return load('/', { fetch: async () => ({ ok: true, headers, ...content }) });
}

function bodyOf(chunks) {
  const left = chunks.values();
  return { getReader: () => ({ read: async () => left.next() }) };
}

async function* textOf(chunks) {
  const decoder = new TextDecoder();
  for (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
}

async function lastOf(values) {
  let last;
  for await (last of values);
  return last;
}

/** Each starts from text or from bytes, and is compared with the JSON.parse that starts from the same. */
function contenders(text, frames) {
  const plainChunks = chunksOf(Buffer.from(text));
  const frameChunks = chunksOf(frames);
  const frameText = frames.toString();
  return {
    parseText: async () => JSON.parse(text),
    loadText: () => loadFrom({ text: async () => frameText }).done,
    async parseBytes() {
      let whole = '';
      for await (const piece of textOf(plainChunks)) whole += piece;
      return JSON.parse(whole);
    },
    loadBytes: () => loadFrom({ body: bodyOf(frameChunks) }).done,
    watched() {
      const doc = loadFrom({ body: bodyOf(frameChunks) });
      doc.subscribe(() => doc.value);
      return doc.done;
    },
    jsonriver: () => lastOf(jsonriver(textOf(plainChunks))),
  };
}

/** The median milliseconds of each. They take turns, and the first half of the rounds only warms up. */
async function race(runs) {
  const times = runs.map(() => []);
  for (const end = performance.now() + MILLIS_A_FILE; performance.now() < end || times[0].length < LEAST_ROUNDS;) {
    // In a new order each round, so that none always clears up the same neighbour's garbage.
    for (const i of [...runs.keys()].sort(() => Math.random() - 0.5)) {
      const start = performance.now();
      await runs[i]();
      times[i].push(performance.now() - start);
    }
  }
  return times.map((all) => all.slice(all.length >> 1).sort((a, b) => a - b)[all.length >> 2]);
}

const table = {};
for (const file of files) {
  const frames = execFileSync(launcher, ['encode', file], { maxBuffer: 2 ** 30 });
  const expected = JSON.stringify(JSON.parse(readFileSync(file, 'utf8')));
  // The peers get the document minified, as the frames have it.
  const runs = contenders(expected, frames);
  for (const [name, run] of Object.entries(runs)) {
    assert.ok(JSON.stringify(await run()) === expected, `${name} gives another document for ${file}`);
  }
  const [parseText, loadText, parseBytes, loadBytes, watched, river] = await race(Object.values(runs));
  table[basename(file)] = {
    'load (text)': loadText / parseText,
    load: loadBytes / parseBytes,
    'load, watched': watched / parseBytes,
    jsonriver: river / parseBytes,
    'load / parse of text': loadBytes / parseText,
  };
}
const rows = Object.values(table);
const meanOf = (name) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row[name]), 0) / rows.length);
table['geometric mean'] = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, meanOf(name)]));
for (const row of Object.values(table)) for (const name in row) row[name] = Number(row[name].toFixed(2));
console.log(`Node ${process.versions.node}. Times as multiples of JSON.parse; "watched" takes a snapshot per piece.`);
console.table(table);
