import { chromium } from 'playwright-core';
import { findProgram, unless } from './needs.js';

export const executablePath = process.env.TEST_CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

export const withoutChromium = () => unless(executablePath, 'no chromium on PATH: install it or set TEST_CHROMIUM');

export const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

export const launch = () => chromium.launch({ executablePath, args: FLAGS });

/** A page that closes with the test. `faults` gathers its uncaught errors and what it logged as errors. */
export async function newPage(t, browser, options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  t.after(() => page.close());
  return { page, faults };
}
