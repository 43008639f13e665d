import { isIndex, tokensOf } from './pointer.js';
import { MAX_TIMEOUT } from './retry.js';

/** @import { ReadOptions } from './types.js' */

/** @typedef {ReadOptions & typeof DEFAULT_LIMITS & { of?: string }} Settings Options with their defaults. */

const DEFAULT_LIMITS = { idleTimeout: 45_000, retries: 3, retryDelay: 500, maxBytes: 2 ** 29 };

/**
 * Checks the options of a load, and fills in the defaults.
 * @param {ReadOptions} options
 * @returns {Settings}
 */
export function settingsOf(options) {
  const { watch, at, rows, priority } = options;
  const limits = { ...DEFAULT_LIMITS, ...(watch && { retries: MAX_TIMEOUT }) };
  for (const name of /** @type {(keyof limits)[]} */ (Object.keys(limits))) {
    const value = options[name] ?? limits[name];
    if (!(value >= 0 && value <= MAX_TIMEOUT)) throw new TypeError(`${name} is ${value}, not 0 to 2^31-1`);
    limits[name] = value;
  }
  // A `from` that is undefined is that of a first visit, which needs a version to save.
  const versioned = watch || (options.versioned ?? 'from' in options);
  if (versioned && priority) throw new TypeError('a load with a minimum priority has no version');
  if (at) tokensOf(at);
  return { ...options, ...limits, versioned, rows: rows && rangeOf(...rows) };
}

/**
 * Checks a range of rows.
 * @returns {[number, number]}
 */
export function rangeOf(from = 0, to = 2 ** 31 - 1) {
  if (!isIndex(from) || !isIndex(to) || from > to) throw new TypeError(`${from} to ${to} is not a range of rows`);
  return [from, to];
}
