import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { codeIn, importText } from './support/docs.js';
import { launcher } from './support/launcher.js';
import { withoutServer } from './support/server.js';

const { update } = await importText(codeIn('docs/receiver.md').find((code) => code.includes('function update(')));

const range = (length) => [...Array(length).keys()];
const members = (names, value) => `{${names.map((name) => `"${name}":${value(name)}`)}}`;
const row = (id, count) => ({ name: `the row with the number ${id}`, count, tags: ['a', 'b'] });
const story = range(900).map((i) => `word ${i} 🧭`);

// Written as text, since JavaScript would put the names of digits first.
const BEFORE = `{"same":${JSON.stringify(range(9000))},"gone":1,"kind":{"a":1},"log":"${story.join('')}",
  "rows":${JSON.stringify(range(300).map((id) => row(id, 0)))},"story":"${story.join('')}",
  "map":${members(['b', '7', 'c', '02', 'd', 'e', 'x/y~z'], () => '[1,2]')}}`;
const AFTER = `{"kind":[{"a":1}],"same":${JSON.stringify(range(9000))},"log":"${story.join('')} and more",
  "rows":${JSON.stringify(range(300).map((i) => row((i * 7) % 320, i % 2)))},
  "story":"${story.map((word, i) => (i % 9 ? word : word.replace('🧭', '🧮'))).join('')}",
  "map":${members(['e', '__proto__', '7', '02', '3', 'd', 'x/y~z', 'b'], (name) => JSON.stringify(name === 'x/y~z' ? story : [1, 2]))}}`;

describe("the manual's receiver of updates", () => {
  test('applies the example of the protocol', async () => {
    const page = readFileSync(new URL('../../docs/protocol.md', import.meta.url), 'utf8');
    const blocks = [...page.slice(page.indexOf('## Updates')).matchAll(/^```json\n(.*?)\n```$/gms)];
    const [[before, after], lines] = blocks.map(([, text]) => text.split('\n'));
    const held = { value: JSON.parse(before), version: JSON.parse(lines[0]).base };

    assert.equal(JSON.stringify((await update(held, lines)).value), JSON.stringify(JSON.parse(after)));
    await assert.rejects(update(held, lines.slice(0, -1)), /truncated/);
    await assert.rejects(update({ ...held, version: 'another' }, lines), /no update of the version/);
    assert.deepEqual(held.value, JSON.parse(before));
  });

  test('applies what pjs diff sends', { skip: withoutServer() }, async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'pjs-'));
    t.after(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'old.json'), BEFORE);
    const flags = ['--frame-bytes=1024', '--rule=$.map.e=low', '--rule=$.map.b=critical'];
    const frames = execFileSync(launcher, ['diff', join(folder, 'old.json'), '-', ...flags], { input: AFTER });
    const lines = String(frames).split('\n');
    for (const verb of ['set', 'append', 'splice', 'insert', 'remove', 'move'])
      assert.ok(frames.includes(`["${verb}"`), verb);

    const { value } = await update({ value: JSON.parse(BEFORE), version: JSON.parse(lines[0]).base }, lines);

    assert.equal(JSON.stringify(value), JSON.stringify(JSON.parse(AFTER)));
  });
});
