// Chromium over its own protocol. Playwright records every response body on the page's main thread, which would be timed too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import WebSocket from 'ws';
import { executablePath, FLAGS } from '../test/support/browser.js';

async function addressOf(child) {
  for await (const line of createInterface(child.stderr)) {
    const address = /ws:\/\/\S+/.exec(line)?.[0];
    if (address) return address;
  }
  throw new Error('Chromium did not start');
}

export async function startChromium() {
  const profile = mkdtempSync(join(tmpdir(), 'pjs-chromium-'));
  const flags = ['--headless', '--no-first-run', '--disable-extensions', '--remote-debugging-port=0'];
  // Chromium has no sandbox for root, as which containers run.
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  const child = spawn(executablePath, [...FLAGS, ...flags, `--user-data-dir=${profile}`, 'about:blank'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  const socket = new WebSocket(await addressOf(child));
  child.stderr.resume();
  await once(socket, 'open');
  socket.on('message', (text) => {
    const { id, method, result, error } = JSON.parse(text);
    socket.emit(error ? 'error' : (method ?? `reply ${id}`), error ? new Error(error.message) : result);
  });
  let calls = 0;
  async function send(method, params, sessionId) {
    socket.send(JSON.stringify({ id: ++calls, method, params, sessionId }));
    return (await once(socket, `reply ${calls}`))[0];
  }
  return {
    version: (await send('Browser.getVersion')).product,
    async newPage(url) {
      const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
      const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
      await send('Page.enable', {}, sessionId);
      // The page is one of the server's files, whose policy would forbid it to fetch.
      await send('Page.setBypassCSP', { enabled: true }, sessionId);
      await Promise.all([once(socket, 'Page.frameNavigated'), send('Page.navigate', { url }, sessionId)]);
      return {
        send: (method, params) => send(method, params, sessionId),
        async evaluate(expression) {
          const options = { expression, awaitPromise: true, returnByValue: true };
          const { result, exceptionDetails } = await send('Runtime.evaluate', options, sessionId);
          if (exceptionDetails) throw new Error(result.description);
          return result.value;
        },
        close: () => send('Target.closeTarget', { targetId }),
      };
    },
    async close() {
      child.kill();
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
