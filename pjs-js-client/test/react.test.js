import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launch, newPage, withoutChromium } from './support/browser.js';
import { complete, latch, lines, mock, NDJSON, patch, skeleton } from './support/mock.js';

describe('React, in Chromium', { skip: withoutChromium() }, () => {
  let browser;
  let app;
  before(async () => {
    const entryPoints = [fileURLToPath(new URL('support/react-app.js', import.meta.url))];
    app = (await build({ entryPoints, bundle: true, format: 'esm', write: false })).outputFiles[0].text;
    browser = await launch();
  });
  after(() => browser?.close());

  async function open(t) {
    const answer = latch();
    const { url } = await mock(t, (response, { path }) => {
      if (path === '/doc') answer.open(response.writeHead(200, NDJSON));
      else if (path === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(app);
      else
        response
          .writeHead(200, { 'content-type': 'text/html' })
          .end('<main></main><script type="module" src="/app.js"></script>');
    });
    const { page, faults } = await newPage(t, browser);
    await page.goto(url);
    return {
      faults,
      send: async (...frames) => void (await answer).write(lines(...frames)),
      shows: (text) => page.getByText(text, { exact: true }).waitFor(),
      renders: () => page.evaluate(() => globalThis.renders),
    };
  }

  test('a component renders again only when its own pointer changes', async (t) => {
    const { send, shows, renders, faults } = await open(t);
    await send(
      skeleton({ user: {}, rows: [] }, { lengths: { '/rows': 2 } }),
      patch(1, '/user', { name: 'Ada' }, { done: ['/user'] }),
    );
    await shows('/user final {"name":"Ada"}');
    await shows('/rows loading [] 2');
    await shows('final /user {"name":"Ada"}');
    await shows('waiting for /rows');
    const before = await renders();
    await send(patch(2, '/rows', [1]));
    await shows('/rows loading [1] 2');
    await send(patch(3, '', { extra: 1, user: null, rows: [null, 2] }), complete(4));
    await shows('final /rows [1,2]');
    await shows('final /late undefined');
    const after = await renders();
    assert.equal(after['live /user'], before['live /user']);
    assert.equal(after['final /user'], before['final /user']);
    assert.ok(after['live /rows'] > before['live /rows']);
    assert.deepEqual(faults, []);
  });

  test('a failed part reaches its own error boundary, and the others go on', async (t) => {
    const { send, shows } = await open(t);
    await send(skeleton({}), { type: 'error', seq: 1, path: '/late', code: 'late', message: 'no luck' });
    await shows('/late failed (late): no luck');
    await send(patch(2, '', { rows: [] }, { done: ['/rows'] }));
    await shows('final /rows []');
  });
});
