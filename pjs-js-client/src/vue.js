import { computed, shallowRef, toValue, triggerRef, watchEffect } from 'vue';
import { readingOf } from './reading.js';
import { isServer, keyOf, SharedDocument } from './shared-documents.js';

/** @import { ComputedRef, MaybeRefOrGetter, ShallowRef } from 'vue' */
/** @import { LiveDocument } from './document.js' */
/** @import { Reading } from './reading.js' */
/** @import { DocumentOptions } from './shared-documents.js' */
/** @import { At, DeepPartial } from './types.js' */

/** Synchronous effects, so that no render shows the old document under a new URL. */
const SYNC = /** @type {const} */ ({ flush: 'sync' });

/**
 * A ref of a document, which triggers whenever that changes.
 * @param {() => LiveDocument<any, any> | undefined} read
 */
function follow(read) {
  const followed = shallowRef(read());
  watchEffect((onCleanup) => {
    const doc = (followed.value = read());
    if (doc) onCleanup(doc.subscribe(() => triggerRef(followed)));
  }, SYNC);
  return followed;
}

/**
 * Loads a document for as long as the component or effect scope lives. The same URL and options share one load.
 * @template [T=unknown]
 * @param {MaybeRefOrGetter<string | URL | null | undefined>} url Without one, nothing is loaded.
 * @param {MaybeRefOrGetter<DocumentOptions>} [options]
 * @returns {Readonly<ShallowRef<LiveDocument<T, DeepPartial<T>> | undefined>>} Triggers with each batch of frames.
 */
export function useDocument(url, options = {}) {
  /** @type {{ key?: string, shared?: SharedDocument }} */
  let current = {};
  const shared = computed(() => {
    const [address, settings] = [toValue(url), toValue(options)];
    const key = address ? keyOf(address, settings) : undefined;
    if (key !== current.key)
      current = address && key ? { key, shared: SharedDocument.for(key, address, settings) } : {};
    if (current.shared) current.shared.options = settings;
    return current.shared;
  });
  watchEffect((onCleanup) => {
    if (shared.value && !isServer()) onCleanup(shared.value.retain(true));
  }, SYNC);
  return follow(() => shared.value?.doc);
}

/**
 * The value at a pointer as far as it has arrived. It changes only when that value does.
 * @template T
 * @template {string} [P='']
 * @param {MaybeRefOrGetter<LiveDocument<T, any> | undefined>} doc From `useDocument` or `load`.
 * @param {MaybeRefOrGetter<P>} [pointer]
 * @returns {ComputedRef<Reading<At<T, P>>>}
 */
export function usePjs(doc, pointer = /** @type {P} */ ('')) {
  const source = computed(() => toValue(doc));
  const followed = follow(() => source.value);
  return computed((previous) => readingOf(followed.value, toValue(pointer), previous));
}
