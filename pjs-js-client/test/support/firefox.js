import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram, unless } from './needs.js';

const executablePath = process.env.TEST_FIREFOX ?? findProgram('firefox-esr', 'firefox');

export const withoutFirefox = () => unless(executablePath, 'no firefox on PATH: install it or set TEST_FIREFOX');

/** Without name resolution, Firefox reaches only the loopback address that a test gives it. */
const PREFERENCES = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
};

/**
 * Opens a page in a headless Firefox, which closes with the test. Playwright drives only its own build of Firefox, so
 * the page must report to a server of the test's. The promise never resolves, and rejects if Firefox exits early.
 */
export function openInFirefox(t, url) {
  const profile = mkdtempSync(join(tmpdir(), 'pjs-firefox-'));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const child = spawn(executablePath, ['--headless', '--no-remote', '--profile', profile, url], {
    env: { ...process.env, HOME: profile },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints = (complaints + text).slice(-4000)));
  const exited = once(child, 'exit');
  t.after(async () => {
    child.kill();
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  return new Promise((_, reject) => {
    exited.then(() => child.killed || reject(new Error(`Firefox exited:\n${complaints}`)), reject);
  });
}
