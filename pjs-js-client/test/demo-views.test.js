import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { layoutOf } from '../demo/layout.js';
import { rulesIn, selectsNothing } from '../demo/rules.js';
import { launch, newPage, withoutChromium } from './support/browser.js';
import { openInFirefox, withoutFirefox } from './support/firefox.js';
import { latch, mock } from './support/mock.js';
import { dataDir, withoutData } from './support/needs.js';
import { serve, withoutServer } from './support/server.js';

test('comments are skipped, and a rule that selects nothing is told from one that selects', () => {
  assert.deepEqual(rulesIn(' # a note\n\n $.a=high '), ['$.a=high']);
  const root = { a: [{ b: 1 }, { c: { d: null } }], 'x="y\'': 1, 0: 1 };
  const selecting = ['$', '$.a[1].c', '$.a[*].b', '$.*[1:]', '$..d', '$..[0]', `$['x="y\\'']`, '$["0"]', '$.a[?(@.z)]'];
  const idle = ['$.b', '$.a[2]', '$.a[:1].c', '$..e', '$[0]', '$.a.length', '$.a[1].c.d.*'];
  assert.deepEqual(
    [...selecting, ...idle].filter((selector) => selectsNothing(`${selector}=high`, root)),
    idle,
  );
});

test('ids and coordinates get an outline, not a chart', { skip: withoutData() }, () => {
  for (const [name, branch] of Object.entries({ citm_catalog: 'events', canada: 'features,0,geometry,coordinates' })) {
    const { chart, outline } = layoutOf(JSON.parse(readFileSync(join(dataDir, 'corpus', `${name}.json`), 'utf8')), []);
    assert.equal(chart, undefined);
    assert.ok(outline.map(String).includes(branch), outline.join(' '));
  }
});

describe('the views of the demo', { skip: withoutServer() }, () => {
  let server;
  before(async () => (server = await serve()));
  after(() => server?.stop());

  /**
   * Serves the demo with a script that walks through it. In place of the server's throttle, it holds back the tail of
   * the dashboard until the script asks for it, and that of the ledger for good.
   */
  async function walkThrough(t, open) {
    const [release, result] = [latch(), latch()];
    const { url } = await mock(t, async (response, { url, path, query, headers, body }) => {
      if (path === '/result') return result.open(JSON.parse(body), response.end());
      if (path === '/release') return release.open(response.end());
      if (path === '/flow.js') {
        response.writeHead(200, { 'content-type': 'text/javascript' });
        return response.end(readFileSync(new URL('support/demo-flow.js', import.meta.url)));
      }
      const answer = await new Promise((resolve) =>
        get(server.url + url.replace(/link_\w+=\d+&?/g, ''), { headers: { accept: headers.accept } }, resolve),
      );
      const type = answer.headers['content-type'];
      response.writeHead(answer.statusCode, { 'content-type': type });
      if (path === '/') return response.end(`${await text(answer)}<script type="module" src="/flow.js"></script>`);
      const isHeldBack = query.has('link_kbps') && /dashboard|ledger/.test(path) && !query.has('pjs_rows');
      if (!isHeldBack) return pipeline(answer, response, () => {});
      const lines = (await text(answer)).split(/(?<=\n)/);
      const early = type.includes('ndjson') ? lines.findIndex((line) => JSON.parse(line).priority < 80) : 0;
      response.write(lines.slice(0, early).join(''));
      if (path.includes('dashboard')) release.then(() => response.end(lines.slice(early).join('')));
    });
    const { error, firstScreen, screens, farRow, frameTypes } = await Promise.race([result, open(url)]);
    assert.equal(error, undefined);
    assert.deepEqual(firstScreen, { pjs: 'Store analytics', plain: '' });
    assert.equal(screens[1], screens[0]);
    assert.equal(farRow, 'sale-15000');
    assert.deepEqual(frameTypes.sort(), ['complete', 'edit', 'patch', 'skeleton']);
  }

  test('Firefox: the first screen, far rows and live prices', { skip: withoutFirefox() }, (t) =>
    walkThrough(t, (url) => openInFirefox(t, url)),
  );

  describe('Chromium', { skip: withoutChromium() }, () => {
    let browser;
    before(async () => (browser = await launch()));
    after(() => browser?.close());

    test('the first screen, far rows and live prices', async (t) => {
      const { page, faults } = await newPage(t, browser);
      await walkThrough(t, (url) => page.goto(url).then(() => new Promise(() => {})));
      assert.deepEqual(faults, []);
    });

    test('on a phone and a WebSocket, the list keeps its place when the load ends', async (t) => {
      const { page, faults } = await newPage(t, browser, { viewport: { width: 360, height: 740 } });
      await page.goto(`${server.url}/#long-list`);
      await page.getByLabel('Transport').selectOption('websocket');
      await page.locator('.row [data-status=final]').first().waitFor();
      await page.getByRole('button', { name: 'Go' }).click();
      await page.locator('#verdict.finished').waitFor();
      await page.getByText('sale-15000').waitFor();
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      assert.deepEqual(faults, []);
    });

    test('messages on rules are in view, a frame opens, and the copied code runs', async (t) => {
      const permissions = ['clipboard-read', 'clipboard-write'];
      const { page } = await newPage(t, browser, { viewport: { width: 1366, height: 768 }, permissions });
      await page.goto(server.url);
      await page.locator('#pjs .screen').waitFor();
      await page.getByLabel('Link').selectOption({ index: 3 });
      await page.getByLabel('Document').selectOption('shop.json');
      async function apply(rules, outcome) {
        await page.locator('#verdict:is(.finished, .failed)').waitFor();
        await page.getByLabel('Priority rules').fill(rules);
        await page.getByRole('button', { name: 'Apply' }).click();
        await page.locator(`#verdict.${outcome}`).waitFor();
        const { y, height } = await page.locator('#rules-message').boundingBox();
        assert.ok(y >= 0 && y + height <= 768, `at ${y}`);
        return page.locator('#rules-message').textContent();
      }
      assert.match(await apply('$.store=urgent', 'failed'), /urgent/);
      assert.equal(await apply('# a note\n$.store=high\n$.stor=high', 'finished'), '$.stor=high selects nothing.');

      await page.locator('.frames summary').first().click();
      assert.match(await page.locator('.frames pre:not(:empty)').textContent(), /^\{"type":"skeleton"/);
      await page.getByRole('button', { name: 'Copy' }).click();
      await page.getByRole('button', { name: 'Copied' }).waitFor();
      const code = await page.evaluate(() => navigator.clipboard.readText());
      const body = code.replace('@pjs/client', '/pjs/client/index.js');
      await page.route('**/copied.js', (route) => route.fulfill({ contentType: 'text/javascript', body }));
      const logged = page.waitForEvent('console', (message) => message.type() === 'log');
      await page.evaluate(() => import('/copied.js').then(() => {}));
      assert.equal((await logged).text(), 'Sample furniture');
    });
  });
});
