// Times the paint of the sample dashboard's first screen in Chromium, beside `fetch` and `response.json()`.
// Usage: npm run bench:paint -- [--rounds N] [slow] [fast] [cache]
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { serve } from '../test/support/server.js';
import { startChromium } from './chromium.js';

const CPU_SLOWDOWN = 4;
const LINKS = {
  slow: { label: '1.6 Mbit/s, 150 ms', kbps: 1600, latency: 150, jumps: true },
  fast: { label: '100 Mbit/s, 10 ms', kbps: 100_000, latency: 10 },
  cache: { label: "The browser's cache", cache: 'force-cache' },
};

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '5' } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
const links = (positionals.length ? positionals : Object.keys(LINKS)).map((name) => LINKS[name]);
assert.ok(rounds >= 1 && links.every(Boolean), `usage: [--rounds N] [${Object.keys(LINKS).join('] [')}]`);

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('paint-page.js', import.meta.url))],
  bundle: true,
  globalName: 'bench',
  write: false,
});
// The server only sends from its cache, and its optimizing compiler would compete with the browser.
const [server, browser] = await Promise.all([
  serve(undefined, { JAVA_OPTS: '-XX:TieredStopAtLevel=1' }),
  startChromium(),
]);
// The browser caches one response for a URL, so each contender has its own.
const urlOf = (contender) => `${server.url}/pjs/docs/dashboard.json?${contender}`;

/** Calls a function of paint-page.js in a new page, whose code is as cold as a visitor's. */
async function inNewPage({ kbps, latency }, name, argument) {
  // Any page of the server's origin will do.
  const page = await browser.newPage(`${server.url}/pjs/client/index.js`);
  await page.evaluate(`${outputFiles[0].text}; bench.prepare()`);
  if (kbps) {
    const throughput = kbps * 125;
    await page.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 });
    await page.send('Network.emulateNetworkConditions', {
      offline: false,
      latency,
      downloadThroughput: throughput,
      uploadThroughput: throughput,
    });
  }
  await page.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
  const result = await page.evaluate(`bench.${name}(${JSON.stringify(argument)})`);
  await page.close();
  return result;
}

const median = (numbers) => Math.round(numbers.toSorted((a, b) => a - b)[numbers.length >> 1]);

async function compare(link) {
  const { label, cache = 'no-store', latency } = link;
  const loads = { plain: [], pjs: [] };
  const jumps = [];
  for (let round = 0; round < rounds; round++) {
    for (const contender of round % 2 ? ['pjs', 'plain'] : ['plain', 'pjs']) {
      const result = await inNewPage(link, 'measure', { contender, url: urlOf(contender), cache });
      assert.equal(result.isCached, cache === 'force-cache');
      loads[contender].push(result);
    }
    assert.equal(loads.pjs[round].rows, loads.plain[round].rows);
    if (link.jumps) jumps.push(await inNewPage(link, 'measureJump', { url: urlOf('pjs') }));
  }
  for (const [contender, results] of Object.entries(loads)) {
    const times = ['paint', 'blocking', 'longest', 'whole'].map((key) => median(results.map((each) => each[key])));
    const { bytes, coding } = results[0];
    console.log(`| ${[label, contender, `${Math.round(bytes / 1000)} ${coding}`, ...times].join(' | ')} |`);
  }
  if (link.jumps) console.log(`Far rows: ${median(jumps)} ms, ${(median(jumps) / latency).toFixed(1)} round trips`);
}

try {
  // Fills the server's cache and the browser's.
  for (const contender of ['plain', 'pjs']) {
    await inNewPage({}, 'measure', { contender, url: urlOf(contender), cache: 'reload' });
  }
  console.log(`${browser.version}, CPU ${CPU_SLOWDOWN} times slower, medians of ${rounds}, in ms`);
  console.log('| Link | Contender | KB | First paint | Blocking time | Longest task | Whole |');
  for (const link of links) await compare(link);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
