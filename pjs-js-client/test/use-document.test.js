import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { launch, newPage, withoutChromium } from './support/browser.js';
import { complete, edit, mock, patch, scripted, skeleton } from './support/mock.js';
import { Title } from './support/react-documents.js';

const ENTRY = `
  import { createElement as h } from 'react';
  import { createRoot, hydrateRoot } from 'react-dom/client';
  import { load } from '../../src/index.js';
  import { usePjs } from '../../src/react.js';
  import { App, rendered, Title } from './react-documents.js';
  const Early = ({ doc }) => h('p', null, usePjs(doc, '/title').value ?? 'loading');
  function hydrate(html, element) {
    const holder = document.body.appendChild(document.createElement('div'));
    holder.innerHTML = html;
    hydrateRoot(holder, element);
  }
  globalThis.hydrateTitle = (html, props) => hydrate(html, h(Title, props));
  globalThis.hydrateLate = async (url) => {
    const doc = load(url);
    await doc.done;
    hydrate('<p>loading</p>', h(Early, { doc }));
  };
  Object.assign(globalThis, { load, rendered });
  createRoot(document.querySelector('main')).render(h(App));`;

const titled = (title) => [skeleton({}, { id: 'x' }), patch(1, '', { title })];

test('on a server, useDocument loads nothing and shares nothing between renders', () => {
  const render = (options) =>
    renderToString(createElement(Title, { url: '/d', options: { ...options, fetch: assert.fail } }));
  assert.equal(render({ from: { version: 'A', value: { title: 'Ada' } } }), '<p>/d loading final Ada</p>');
  assert.equal(render({ from: undefined }), '<p>/d loading loading undefined</p>');
});

describe('useDocument, in Chromium', { skip: withoutChromium() }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  for (const version of [18, 19]) {
    const alias = version === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {};
    const stdin = { contents: ENTRY, resolveDir: fileURLToPath(new URL('support', import.meta.url)) };
    let bundle;

    async function open(t) {
      bundle ??= (await build({ stdin, alias, bundle: true, format: 'esm', write: false })).outputFiles[0].text;
      const site = await mock(t, (response, { path }) =>
        path === '/app.js'
          ? response.writeHead(200, { 'content-type': 'text/javascript' }).end(bundle)
          : response
              .writeHead(200, { 'content-type': 'text/html' })
              .end('<main></main><script type="module" src="/app.js"></script>'),
      );
      // One origin for both: what the page asks under /api goes to the scripted server's handler.
      const api = await scripted(t);
      const [serveSite] = site.server.listeners('request');
      site.server
        .removeAllListeners('request')
        .on('request', (request, response) =>
          request.url.startsWith('/api') ? api.server.emit('request', request, response) : serveSite(request, response),
        );
      const { page, faults } = await newPage(t, browser);
      await page.goto(site.url);
      await page.waitForFunction(() => globalThis.setScene);
      return {
        api,
        page,
        faults,
        show: (scene) => page.evaluate((next) => globalThis.setScene(next), scene),
        shows: (text) => page.getByText(text, { exact: true }).first().waitFor(),
        everRendered: async (pattern) =>
          (await page.evaluate(() => globalThis.rendered)).filter((text) => pattern.test(text)),
      };
    }

    test(`React ${version}: one load is shared under StrictMode, follows the URL, and ends with the last user`, async (t) => {
      const { api, faults, show, shows, everRendered } = await open(t);
      await show({ name: 'two', url: '/api/a' });
      const first = await api.next();
      first.send(...titled('A'));
      await shows('/api/a loading final A');
      await show({ name: 'two', url: '/api/b' });
      const second = await api.next();
      await first.closed;
      second.send(...titled('B'));
      await shows('/api/b loading final B');
      await show({ name: 'none' });
      await second.closed;
      assert.deepEqual(
        api.requests.map(({ url }) => url),
        ['/api/a', '/api/b'],
      );
      assert.deepEqual([await everRendered(/failed|\/b .* A/), faults], [[], []]);
    });

    test(`React ${version}: a transition keeps the old page until the new value is final`, async (t) => {
      const { api, faults, show, shows } = await open(t);
      await show({ name: 'suspense', url: '/api/a' });
      (await api.next()).send(...titled('A'));
      await shows('/api/a is A');
      await show({ name: 'suspense', url: '/api/b', inTransition: true });
      const second = await api.next();
      await shows('/api/a is A');
      second.send(...titled('B'));
      await shows('/api/b is B');
      assert.deepEqual([api.requests.length, faults], [2, []]);
    });

    test(`React ${version}: a server's page hydrates, however far the load has come`, async (t) => {
      const { api, page, faults, shows } = await open(t);
      const props = { url: '/api/a', options: { from: { version: 'A', value: { title: 'Old' } } } };
      const html = renderToString(createElement(Title, props));
      await page.evaluate((args) => globalThis.hydrateTitle(...args), [html, props]);
      const request = await api.next();
      assert.equal(request.url, '/api/a?pjs_since=A');
      request.end(edit(0, '/title', 'New', { base: 'A' }), complete(1, { version: 'B' }));
      await shows('/api/a complete final New');
      await page.evaluate(() => void globalThis.hydrateLate('/api/late'));
      (await api.next()).end(...titled('Late'), complete(2));
      await shows('Late');
      assert.deepEqual(faults, []);
    });

    if (version === 18) continue;

    test('React 19: a hidden Activity lets go of its connection, and goes on when it is shown', async (t) => {
      const { api, faults, show, shows, everRendered } = await open(t);
      await show({ name: 'activity', url: '/api/a', mode: 'visible' });
      const first = await api.next();
      first.send(...titled('A'));
      await shows('/api/a loading final A');
      await show({ name: 'activity', url: '/api/a', mode: 'hidden' });
      await first.closed;
      await show({ name: 'activity', url: '/api/a', mode: 'visible' });
      const second = await api.next();
      assert.equal(second.url, '/api/a?pjs_after=x%3A1');
      second.end(complete(2));
      await shows('/api/a complete final A');
      assert.deepEqual([await everRendered(/failed/), faults], [[], []]);
    });

    test('a load outlasts its retries while the browser is offline, and comes back with the network', async (t) => {
      const { api, page } = await open(t);
      await page.context().setOffline(true);
      await page.evaluate(() => {
        globalThis.attempts = 0;
        const counted = (url, init) => (globalThis.attempts++, fetch(url, init));
        globalThis.doc = globalThis.load('/api/a', { retries: 1, retryDelay: 5, fetch: counted });
      });
      await page.waitForFunction(() => globalThis.attempts > 3);
      await page.context().setOffline(false);
      (await api.next()).end(...titled('A'), complete(2));
      assert.deepEqual(await page.evaluate(() => globalThis.doc.done), { title: 'A' });
    });
  }
});
