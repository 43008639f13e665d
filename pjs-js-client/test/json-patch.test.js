import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { documents, RANDOM, ruleLists } from './support/arbitrary.js';
import { dataFiles, withoutData } from './support/needs.js';
import { encodeUrl, fetchFrames, serve, withoutServer } from './support/server.js';

describe('encoding=json-patch, with fast-json-patch as the whole client', { skip: withoutServer() }, () => {
  let server;
  before(async () => (server = await serve({})));
  after(() => server?.stop());

  /** JSON Patch does not keep the order of members, and `deepEqual` does not look at it. */
  async function assertRebuilt(body, rules) {
    const url = `${encodeUrl(server, rules)}&encoding=json-patch`;
    const [skeleton, ...rest] = await fetchFrames(url, { method: 'POST', body });
    assert.equal(rest.pop().type, 'complete');
    let value = skeleton.data;
    for (const { ops } of rest) value = jsonPatch.applyPatch(value, ops, true).newDocument;
    assert.deepEqual(value, JSON.parse(body));
  }

  test('every corpus document is rebuilt', { skip: withoutData() }, async () => {
    const files = dataFiles('corpus');
    assert.ok(files.length > 0);
    for (const file of files) await assertRebuilt(readFileSync(file, 'utf8'), []);
  });

  test('any document under any rules is rebuilt', () =>
    fc.assert(
      // That library refuses a path through `__proto__`.
      fc.asyncProperty(documents, ruleLists, (text, rules) =>
        assertRebuilt(text.replaceAll('__proto__', 'proto'), rules),
      ),
      RANDOM,
    ));
});
