import { load } from './load.js';

/** @import { LiveDocument } from './document.js' */
/** @import { LoadOptions } from './types.js' */

/**
 * @typedef {object} SharingOptions
 * @property {string} [key] Tells apart loads whose URL and options look the same, such as those of two users.
 * @property {typeof load} [load] Stands in for `load`, as `loadPacked` can.
 * @typedef {Omit<LoadOptions, 'signal'> & SharingOptions} DocumentOptions
 */

/**
 * Milliseconds for which a load is kept that only a render has asked for. React may take that render up again, or drop
 * it without a word. A failed load is kept just long enough to reach an error boundary.
 */
const UNMOUNTED_LIFETIME = 30_000;
const FAILED_LIFETIME = 1000;

/** @type {Map<string, SharedDocument>} */
const byKey = new Map();
/** @type {WeakMap<object, SharedDocument>} */
const byDocument = new WeakMap();

/** A server renders for many users at once, so there nothing is shared or loaded. */
export const isServer = () => !('window' in globalThis);

/**
 * What makes two loads the same. Functions and `from` do not count.
 * @param {string | URL} url
 * @param {DocumentOptions} options
 */
export function keyOf(url, options) {
  const { headers, body, key } = options;
  const isText = typeof body === 'string' || body instanceof URLSearchParams;
  if (body && !isText && key === undefined) throw new TypeError('a body that is not text needs the option "key"');
  const compared = {
    ...options,
    from: undefined,
    versioned: options.versioned ?? 'from' in options,
    body: isText ? `${body}` : undefined,
    headers: headers && typeof headers !== 'function' ? [...new Headers(headers)] : undefined,
  };
  const entries = Object.entries(compared).filter(([, value]) => value !== undefined && typeof value !== 'function');
  return JSON.stringify([`${url}`, entries.sort(([a], [b]) => (a < b ? -1 : 1))]);
}

/**
 * A load that components share. When the last one leaves, it is paused and not closed: one that was only hidden still
 * holds it, and goes on with it when it is shown again. Otherwise nothing refers to it any more.
 */
export class SharedDocument {
  #key;
  #users = 0;
  #wasMounted = false;
  /** @type {any} */
  #timer;

  /**
   * @param {string} key
   * @param {string | URL} url
   * @param {DocumentOptions} options
   */
  static for(key, url, options) {
    return byKey.get(key) ?? new SharedDocument(key, url, options);
  }

  /** @param {object} doc */
  static of(doc) {
    return byDocument.get(doc);
  }

  /**
   * @param {string} key
   * @param {string | URL} url
   * @param {DocumentOptions} options
   */
  constructor(key, url, options) {
    this.#key = key;
    /** Those of the latest render, whose functions see its props and state. */
    this.options = options;
    const { headers } = options;
    /** @type {LiveDocument<any>} */
    this.doc = (options.load ?? load)(url, {
      ...options,
      headers: typeof headers === 'function' ? () => this.#headers() : headers,
      onFrame: (frame) => this.options.onFrame?.(frame),
    });
    byDocument.set(this.doc, this);
    if (isServer()) {
      this.doc.pause();
    } else {
      byKey.set(key, this);
      this.#expireLater();
      this.doc.done.catch(() => this.#expireLater());
    }
  }

  /**
   * Keeps the load running, for a mounted component or for a render that is suspended.
   * @param {boolean} isMounted
   * @returns {() => void} Releases it.
   */
  retain(isMounted) {
    this.#users++;
    this.#wasMounted ||= isMounted;
    clearTimeout(this.#timer);
    if (!byKey.has(this.#key) && !isServer()) byKey.set(this.#key, this);
    this.doc.resume();
    return () => {
      this.#users--;
      this.#expireLater();
    };
  }

  #headers() {
    const { headers = {} } = this.options;
    return typeof headers === 'function' ? headers() : headers;
  }

  #expireLater() {
    if (this.#users) return;
    // Even 0 outlasts StrictMode's second mount, and the step from one component to another in the same commit.
    const lifetime = this.#wasMounted ? 0 : this.doc.error ? FAILED_LIFETIME : UNMOUNTED_LIFETIME;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (byKey.get(this.#key) === this) byKey.delete(this.#key);
      this.doc.pause();
    }, lifetime);
  }
}
