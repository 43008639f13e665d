// Stores by Svelte's contract, which needs no import from Svelte.
import { readingOf } from './reading.js';
import { isServer, keyOf, SharedDocument } from './shared-documents.js';

/** @import { LiveDocument } from './document.js' */
/** @import { Reading } from './reading.js' */
/** @import { DocumentOptions } from './shared-documents.js' */
/** @import { At, DeepPartial } from './types.js' */

/**
 * @template V
 * @typedef {{ subscribe: (listener: (value: V) => void) => () => void }} Store
 */

/**
 * A store of a document, which loads for as long as it has subscribers. The same URL and options share one load.
 * @template [T=unknown]
 * @param {string | URL} url
 * @param {DocumentOptions} [options]
 * @returns {Store<LiveDocument<T, DeepPartial<T>>>}
 */
export function documentStore(url, options = {}) {
  const key = keyOf(url, options);
  /** @type {SharedDocument | undefined} */
  let shared;
  return {
    subscribe(listener) {
      const { doc } = (shared ??= SharedDocument.for(key, url, options));
      const release = isServer() ? undefined : shared.retain(true);
      const unsubscribe = doc.subscribe(() => listener(doc));
      listener(doc);
      return () => {
        unsubscribe();
        release?.();
      };
    },
  };
}

/**
 * A store of the value at a pointer, as far as it has arrived. It changes only when that value does.
 * @template T
 * @template {string} [P='']
 * @param {Store<LiveDocument<T, any>> | LiveDocument<T, any>} source From `documentStore` or `load`.
 * @param {P} [pointer]
 * @returns {Store<Reading<At<T, P>>>}
 */
export function valueStore(source, pointer = /** @type {P} */ ('')) {
  return {
    subscribe(listener) {
      /** @type {Reading<At<T, P>> | undefined} */
      let last;
      return source.subscribe((/** @type {LiveDocument<T, any>} */ doc) => {
        const reading = readingOf(doc, pointer, last);
        if (reading !== last) listener((last = reading));
      });
    },
  };
}
