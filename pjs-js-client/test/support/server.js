import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { launcher } from './launcher.js';
import { findProgram, unless } from './needs.js';

export const withoutServer = () => unless(process.env.JAVA_HOME ?? findProgram('java'), 'the server needs Java');

/** Starts the real server: on its samples, or on a new folder that holds `files`. `settings` are PJS_* variables. */
export async function serve(files, settings) {
  const dir = files && mkdtempSync(join(tmpdir(), 'pjs-test-'));
  for (const [name, content] of Object.entries(files ?? {})) writeFileSync(join(dir, name), content);
  const child = spawn(launcher, ['serve', ...(dir ? [dir] : []), '--port', '0'], {
    env: { ...process.env, ...settings },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints = (complaints + text).slice(-4000)));
  const exited = once(child, 'exit');
  async function stop() {
    child.kill();
    await exited;
    if (dir) rmSync(dir, { recursive: true });
  }
  for await (const line of createInterface(child.stdout)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
    if (url) return { url, dir, stop };
  }
  await stop();
  throw new Error(`${launcher} printed no address:\n${complaints}`);
}

/** The frames of an NDJSON response. */
export async function fetchFrames(url, init) {
  const response = await fetch(url, {
    ...init,
    headers: { accept: 'application/pjs+ndjson', 'content-type': 'application/json' },
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Where to post a document to have it cut into the smallest frames. */
export const encodeUrl = (server, rules) =>
  `${server.url}/pjs/encode?${new URLSearchParams([['frame_bytes', 1024], ...rules.map((rule) => ['rule', rule])])}`;
