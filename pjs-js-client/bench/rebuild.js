// Times rebuilding documents from their frames, beside JSON.parse and jsonriver on the plain JSON.
// Usage: npm run bench -- FILE...
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parse as jsonriver } from 'jsonriver';
import { launcher } from '../test/support/launcher.js';
import { bodyOf, chunksOf, loadFrom, timeInterleaved } from './support.js';

const files = process.argv.slice(2);
if (!files.length) {
  console.error('usage: npm run bench -- FILE...');
  process.exit(2);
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

const table = {};
for (const file of files) {
  const frames = execFileSync(launcher, ['encode', file], { maxBuffer: 2 ** 30 });
  const expected = JSON.stringify(JSON.parse(readFileSync(file, 'utf8')));
  // The peers get the document minified, as the frames have it.
  const runs = contenders(expected, frames);
  for (const [name, run] of Object.entries(runs)) {
    assert.ok(JSON.stringify(await run()) === expected, `${name} gives another document for ${file}`);
  }
  const [parseText, loadText, parseBytes, loadBytes, watched, river] = await timeInterleaved(Object.values(runs));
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
