import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer, json } from 'node:stream/consumers';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch, withoutChromium } from './support/browser.js';
import { openInFirefox, withoutFirefox } from './support/firefox.js';
import { serve, withoutServer } from './support/server.js';

/** A client gets this much of a body, and no more until it has decoded the urgent frames from it. */
const FIRST_BYTES = 1200;

const WORDS = 'red green blue small large lamp desk chair shelf oak steel glass round square old new'.split(' ');
let seed = 7;
const word = () => WORDS[(seed = (seed * 48271) % 2147483647) % WORDS.length];
const DOCUMENT = JSON.stringify({
  rows: Array.from({ length: 4000 }, () => ({ kind: word(), note: Array.from({ length: 9 }, word).join(' ') })),
  title: 'Orders',
  top: Array.from({ length: 20 }, (_, n) => `order ${n}`),
});
const QUERY = 'format=ndjson&rule=$=low&rule=$.title=critical&rule=$.top=high';

/** Reads each body, and asks for its rest once it has the urgent frames. It runs in a page too, so it uses no import. */
async function readAll(origin, names, urgentLength) {
  const results = {};
  for (const name of names) {
    try {
      const response = await fetch(`${origin}/body/${name}`);
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let text = '';
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        const hadUrgent = text.length >= urgentLength;
        text += read.value;
        if (!hadUrgent && text.length >= urgentLength) await fetch(`${origin}/release`);
      }
      results[name] = text;
    } catch (error) {
      results[name] = String(error);
    }
  }
  await fetch(`${origin}/results`, { method: 'POST', body: JSON.stringify(results) });
}

/** The bytes of a response as they are on the wire. */
async function download(url, coding, body) {
  const headers = { 'accept-encoding': coding, 'content-type': 'application/json' };
  const [response] = await once(request(url, { method: body ? 'POST' : 'GET', headers }).end(body), 'response');
  assert.equal(response.statusCode, 200);
  assert.equal(response.headers['content-encoding'] ?? 'identity', coding);
  return buffer(response);
}

describe('each content coding decodes as it arrives', { skip: withoutServer() }, () => {
  const bodies = new Map();
  let server;
  let frames;
  let urgentLength;

  before(async () => {
    server = await serve({ 'orders.json': DOCUMENT });
    const file = `${server.url}/pjs/docs/orders.json?${QUERY}`;
    frames = String(await download(file, 'identity'));
    urgentLength = frames.indexOf('\n', frames.indexOf('"order 19"')) + 1;
    for (const coding of ['gzip', 'br', 'zstd']) {
      bodies.set(`${coding}-uncached`, await download(`${server.url}/pjs/encode?${QUERY}`, coding, DOCUMENT));
      const cached = await download(file, coding);
      bodies.set(`${coding}-cached`, cached);
      if (coding === 'gzip') continue;
      let smaller = cached;
      for (let tries = 0; smaller.length === cached.length; tries++) {
        assert.ok(tries < 600, `the body in ${coding} was not compressed again`);
        smaller = await sleep(50).then(() => download(file, coding));
      }
      bodies.set(`${coding}-recompressed`, smaller);
    }
  });
  after(() => server?.stop());

  /** Replays the server's bytes to a client, holding back all but the first of each body. Returns its Accept-Encoding. */
  async function check(t, codings, start) {
    const names = [...bodies.keys()].filter((name) => codings.includes(name.split('-')[0]));
    let release;
    let accepted;
    const relay = createServer(async (incoming, response) => {
      const [, route, name] = incoming.url.split('/');
      if (route === 'body') {
        accepted = incoming.headers['accept-encoding'];
        const body = bodies.get(name);
        response.writeHead(200, { 'content-type': 'application/pjs+ndjson', 'content-encoding': name.split('-')[0] });
        response.write(body.subarray(0, FIRST_BYTES));
        release = () => response.end(body.subarray(FIRST_BYTES));
        return;
      }
      if (route === 'release') release();
      if (route === 'results') relay.emit('results', await json(incoming));
      const script = route ? '' : `(${readAll})(location.origin, ${JSON.stringify(names)}, ${urgentLength})`;
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<script>${script}</script>`);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    t.after(() => relay.close().closeAllConnections());

    const reported = once(relay, 'results');
    const [results] = await Promise.race([
      reported,
      start(`http://127.0.0.1:${relay.address().port}`, names).then(() => reported),
    ]);

    for (const name of names) {
      assert.ok(bodies.get(name).length > 10 * FIRST_BYTES, `${name} is too short to hold anything back`);
      assert.ok(results[name] === frames, `${name}: ${results[name].slice(0, 200)}`);
    }
    return accepted;
  }

  test('in Node', async (t) => {
    // Node's fetch offers Brotli over HTTPS, and zstd only in later versions.
    const offersZstd = /zstd/.test(await check(t, ['gzip', 'br'], (url, names) => readAll(url, names, urgentLength)));
    if (offersZstd) await check(t, ['zstd'], (url, names) => readAll(url, names, urgentLength));
  });

  test('in Chromium', { skip: withoutChromium() }, async (t) => {
    const browser = await launch();
    t.after(() => browser.close());
    const page = await browser.newPage();

    assert.match(await check(t, ['gzip', 'br', 'zstd'], (url) => page.goto(url)), /zstd/);
  });

  test('in Firefox', { skip: withoutFirefox() }, async (t) => {
    assert.match(await check(t, ['gzip', 'br', 'zstd'], (url) => openInFirefox(t, url)), /zstd/);
  });
});
