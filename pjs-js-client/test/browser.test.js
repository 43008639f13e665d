import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { launch, newPage, withoutChromium } from './support/browser.js';
import { codeIn, importText } from './support/docs.js';
import { latch, mock } from './support/mock.js';
import { serve, withoutServer } from './support/server.js';

const PHONE = { viewport: { width: 360, height: 740 } };
const MARKUP = '<img src=x onerror="document.title=1">';

const withoutBoth = withoutChromium() || withoutServer();
let browser;
let server;
before(async () => {
  if (!withoutBoth) [browser, server] = await Promise.all([launch(), serve()]);
});
after(() => Promise.all([browser?.close(), server?.stop()]));

/** A proxy that replaces the server's throttle: it holds plain JSON and all frames below `high` until `release` opens. */
async function holdingBack(t, release) {
  return mock(t, async (response, { url, query, headers }) => {
    const answer = await fetch(server.url + url.replace(/link_\w+=\d+&?/g, ''), {
      headers: { accept: headers.accept },
    });
    const text = await answer.text();
    const type = answer.headers.get('content-type');
    response.writeHead(answer.status, { 'content-type': type });
    if (!query.has('link_kbps')) return response.end(text);
    const lines = text.split(/(?<=\n)/);
    const early = type.includes('ndjson') ? lines.findIndex((line) => JSON.parse(line).priority < 80) : 0;
    response.write(lines.slice(0, early).join(''));
    await release;
    response.end(lines.slice(early).join(''));
  });
}

/** Waits for the comparison to end, and expects it to end well. */
async function finished(page) {
  const verdict = await page.locator('#verdict:is(.finished, .failed)').textContent();
  assert.match(verdict, /^First screen in \d+\.\d\d\ss with PJS/);
  const [plain, pjs] = await page.locator('.screen').allTextContents();
  assert.equal(pjs, plain);
  return pjs;
}

async function openDemo(t, options) {
  const opened = await newPage(t, browser, options);
  await opened.page.goto(server.url);
  await opened.page.locator('#pjs .screen').waitFor();
  await opened.page.getByLabel('Link').selectOption({ index: 3 });
  return opened;
}

const boxes = (page) =>
  page
    .locator('.slot, .bars, .part, .card')
    .evaluateAll((nodes) => nodes.map((node) => JSON.stringify(node.getBoundingClientRect())));

describe('the client in Chromium', { skip: withoutBoth }, () => {
  async function blankPage(t) {
    const { page } = await newPage(t, browser);
    await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '<title>Blank</title>' }));
    await page.goto(`${server.url}/blank`);
    return page;
  }

  test('a bare EventSource gets each frame once, and stops by itself', async (t) => {
    const page = await blankPage(t);
    const frames = await page.evaluate(
      () =>
        new Promise((resolve) => {
          const seen = [];
          const source = new EventSource('/pjs/docs/shop.json');
          source.onmessage = ({ data }) => seen.push(data);
          source.onerror = () => source.readyState === EventSource.CLOSED && resolve(seen);
        }),
    );
    assert.deepEqual(
      frames.map((frame) => JSON.parse(frame).seq),
      [...frames.keys()],
    );
    const { receive } = await importText(codeIn('docs/receiver.md')[0]);
    let latest;
    for await (latest of receive(frames));
    assert.equal(
      JSON.stringify(latest),
      JSON.stringify(await (await fetch(`${server.url}/pjs/docs/shop.json`)).json()),
    );
  });

  test('the snippets in the README and the manual run, as served', async (t) => {
    const { title } = await (await fetch(`${server.url}/pjs/docs/dashboard.json`)).json();
    const manual = codeIn('docs/javascript.md');
    for (const [snippet, expected] of [
      [codeIn('pjs-js-client/README.md')[0], title],
      [codeIn('README.md')[0], title],
      [manual[0], title],
      [manual.find((code) => code.includes('new PjsClient')), 'skeleton'],
    ]) {
      const page = await blankPage(t);
      const body = snippet.replace('@pjs/client', '/pjs/client/index.js').replace('http://127.0.0.1:3000', server.url);
      await page.route('**/snippet.js', (route) => route.fulfill({ contentType: 'text/javascript', body }));
      const logged = page.waitForEvent('console', (message) => message.type() === 'log');
      await page.evaluate(() => import('/snippet.js').then(() => {}));
      assert.equal((await logged).text(), expected);
    }
  });
});

describe('the demo', { skip: withoutBoth }, () => {
  for (const [name, options] of Object.entries({ desktop: {}, phone: PHONE })) {
    test(`${name}: the first screen shows while the tail is held back, and nothing moves afterwards`, async (t) => {
      const release = latch();
      const proxy = await holdingBack(t, release);
      const { page, faults } = await newPage(t, browser, options);
      const origins = new Set();
      page.on('request', (request) => origins.add(new URL(request.url()).origin));
      await page.goto(proxy.url);
      await page.locator('#pjs .first.stopped').waitFor();

      const early = await page.locator('#pjs .slot').allTextContents();
      assert.ok(early.length > 20 && early.includes('Store analytics') && !early.includes('–'), `${early}`);
      assert.ok((await page.locator('#pjs .bars .arrived').count()) > 6);
      assert.equal(await page.locator('.whole.stopped, #plain .slot:not([data-status=loading]:empty)').count(), 0);
      assert.deepEqual(new Set(await page.locator('#plain .part small').allTextContents()), new Set(['waiting']));
      const places = await boxes(page);

      release.open();
      await finished(page);
      assert.deepEqual(await page.locator('#plain .slot').allTextContents(), early);
      assert.deepEqual(await boxes(page), places);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
      assert.deepEqual([...origins], [proxy.url]);
      assert.deepEqual(faults, []);
    });
  }

  test('both sides ask for the rate and latency that the chosen link is labelled with', async (t) => {
    const { page } = await openDemo(t);
    await page.getByLabel('Document').selectOption('shop.json');
    await finished(page);
    const isThrottled = (url) => new URL(url).searchParams.has('link_kbps');
    const linkOf = (url) => ['link_kbps', 'link_latency_ms'].map((name) => Number(new URL(url).searchParams.get(name)));
    const isPlain = (request) => request.headers().accept === 'application/json';
    const nextRequest = (matches) => page.waitForRequest((request) => isThrottled(request.url()) && matches(request));

    const labels = await page.locator('#link option').allTextContents();
    assert.equal(labels.length, 4);
    for (const transport of ['sse', 'websocket', 'ndjson']) {
      await page.getByLabel('Transport').selectOption(transport);
      await finished(page);
      for (const label of labels) {
        const [, rate, unit, latency] = /([\d.]+) ([kM])bit\/s · (\d+) ms$/.exec(label);
        const expected = [rate * (unit === 'M' ? 1000 : 1), Number(latency)];
        const plain = nextRequest(isPlain);
        const frames = transport === 'websocket' ? page.waitForEvent('websocket') : nextRequest((r) => !isPlain(r));
        await page.getByLabel('Link').selectOption({ label });

        assert.deepEqual(linkOf((await plain).url()), expected, `plain JSON on ${label}`);
        assert.deepEqual(linkOf((await frames).url()), expected, `${transport} on ${label}`);
      }
    }
  });

  test('each sample and each transport ends with the same screen on both sides', async (t) => {
    const { page, faults } = await openDemo(t);
    await finished(page);
    for (const [sample, transport] of [
      ['shop.json', 'sse'],
      ['feed.json', 'websocket'],
    ]) {
      await page.getByLabel('Document').selectOption(sample);
      await page.getByLabel('Transport').selectOption(transport);
      await finished(page);
    }
    assert.deepEqual(faults, []);
  });

  test('a slow part is awaited on both sides, but only plain JSON waits for it to show anything', async (t) => {
    const { page, faults } = await openDemo(t);
    await page.getByLabel('Transport').selectOption('websocket');
    await page.getByLabel('Document').selectOption('live.json');

    assert.match(await finished(page), /^Today so far.*Forecastall 30Visitsall 60Summary.*waiting for payment\.$/);
    // The first screen is laid out from what is at hand, which the rules that were fitted to it show.
    assert.doesNotMatch(await page.getByLabel('Priority rules').inputValue(), /forecast|visits|summary/);
    assert.deepEqual(faults, []);
  });

  test('a failed part costs plain JSON everything, and PJS only that part', async (t) => {
    const { page } = await openDemo(t);
    await page.getByLabel('Document').selectOption('outage.json');

    assert.match(
      await page.locator('#verdict:is(.finished, .failed)').textContent(),
      /^First screen in .* The part \/forecast failed, and the rest arrived. Plain JSON brought nothing but status 500/,
    );
    assert.match(await page.locator('#pjs .screen').textContent(), /^Today so far.*Forecastfailed.*all 60.*payment\.$/);
    assert.equal(await page.locator('#pjs .slot:not([data-status=final]), #plain .slot:not(:empty)').count(), 0);
  });

  test('a dropped file is shown as text on every transport, and a broken one is named as such', async (t) => {
    const { page } = await openDemo(t);
    const drop = (text) =>
      page.evaluate((content) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], 'mine.json'));
        dispatchEvent(new DragEvent('drop', { dataTransfer }));
      }, text);
    await drop(JSON.stringify({ title: MARKUP, [MARKUP]: 1, 'a/"b': [{ name: MARKUP, n: 1 }, { name: 'two' }] }));
    await finished(page);
    for (const transport of ['sse', 'websocket']) {
      await page.getByLabel('Transport').selectOption(transport);
      await finished(page);
      assert.deepEqual(await page.locator('#pjs .slot').allTextContents(), [MARKUP, '1', MARKUP, 'two']);
    }
    assert.equal(await page.locator('img').count(), 0);
    await drop('{"a":1,}');
    assert.match(await page.locator('#verdict.failed').textContent(), /line 1/);
  });

  test('a server with API keys gets one asked for, and a WebSocket gets a ticket', async (t) => {
    const guarded = await serve({ 'small.json': '{"title":"Behind a key"}' }, { PJS_API_KEYS: 'a-key-for-this-test' });
    t.after(guarded.stop);
    const { page } = await newPage(t, browser);
    await page.goto(guarded.url);
    assert.match(await page.locator('#verdict.failed').textContent(), /401/);
    await page.getByLabel('API key').fill('a-key-for-this-test');
    await page.keyboard.press('Enter');
    assert.equal(await finished(page), 'Behind a key');
    await page.getByLabel('Transport').selectOption('websocket');
    assert.equal(await finished(page), 'Behind a key');
  });

  test('by keyboard: a bad rule is named, and the page recovers', async (t) => {
    const { page } = await openDemo(t);
    await page.getByLabel('Document').selectOption('shop.json');
    await finished(page);
    await page.getByLabel('Document').focus();
    for (const next of ['link', 'transport', 'choose', '', 'rules']) {
      await page.keyboard.press('Tab');
      assert.equal(await page.evaluate(() => document.activeElement.id), next);
    }
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.type('$.a=urgent');
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    assert.match(await page.locator('#verdict.failed').textContent(), /urgent/);
    assert.match(await page.locator('#rules-message.failed').textContent(), /urgent/);
    assert.equal(await page.locator('#pjs .slot:not([data-status=failed])').count(), 0);
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    await finished(page);
  });
});
