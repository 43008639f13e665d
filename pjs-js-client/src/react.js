import { useCallback, useEffect, useMemo, useSyncExternalStore } from 'react';
import { childOf, tokensOf } from './pointer.js';
import { isServer, keyOf, SharedDocument } from './shared-documents.js';

/** @import { LiveDocument } from './document.js' */
/** @import { PjsError } from './error.js' */
/** @import { At, DeepPartial, Saved, State, Status } from './types.js' */

/** @typedef {import('./shared-documents.js').DocumentOptions} DocumentOptions */
/** @typedef {LiveDocument<any, any>} AnyDocument */

/**
 * @template V
 * @typedef {import('./reading.js').Reading<V>} Reading
 */

/**
 * @typedef {object} LoadState
 * @property {State} state
 * @property {PjsError | undefined} error
 * @property {{ frames: number, bytes: number }} progress
 * @property {boolean} stale
 * @property {string | undefined} version
 * @property {number | undefined} total
 */

const NO_PROGRESS = { frames: 0, bytes: 0 };

/**
 * One promise per document and pointer, however often React renders before it settles.
 * @type {WeakMap<AnyDocument, Map<string, Promise<void>>>}
 */
const waits = new WeakMap();

/**
 * Loads a document for as long as the component is shown. Components that give the same URL and options share one load.
 * It does not render again as the document arrives: read it with the other hooks.
 * @template [T=unknown]
 * @overload
 * @param {string | URL} url
 * @param {DocumentOptions} [options]
 * @returns {LiveDocument<T, DeepPartial<T>>}
 */
/**
 * Without a URL, nothing is loaded.
 * @template [T=unknown]
 * @overload
 * @param {string | URL | null | undefined} url
 * @param {DocumentOptions} [options]
 * @returns {LiveDocument<T, DeepPartial<T>> | undefined}
 */
/**
 * @param {string | URL | null | undefined} url
 * @param {DocumentOptions} [options]
 * @returns {AnyDocument | undefined}
 */
export function useDocument(url, options = {}) {
  const key = url ? keyOf(url, options) : undefined;
  const shared = useMemo(() => (url && key ? SharedDocument.for(key, url, options) : undefined), [key]);
  useEffect(() => {
    if (shared) shared.options = options;
  });
  useEffect(() => shared?.retain(true), [shared]);
  return shared?.doc;
}

/**
 * @template S
 * @param {AnyDocument | undefined} doc
 * @param {() => S} read
 * @param {() => S} readInitial For the server's HTML, and for hydrating it.
 */
function useReading(doc, read, readInitial) {
  const subscribe = useCallback(
    (/** @type {() => void} */ listener) => doc?.subscribe(() => listener()) ?? (() => {}),
    [doc],
  );
  return useSyncExternalStore(subscribe, read, readInitial);
}

/**
 * The version that server and browser both have, so that they render the same however far each load has come: on the
 * server one that can be saved, and in the browser the saved one. Without it, both render a document that is loading.
 * @param {AnyDocument | undefined} doc
 * @returns {Saved<any> | undefined}
 */
const initialOf = (doc) => (isServer() && doc?.version ? doc.save() : doc?.from);

/**
 * @param {AnyDocument | undefined} doc
 * @param {string} pointer
 * @returns {{ value: unknown, status: Status, length?: number }}
 */
function initialReading(doc, pointer) {
  const saved = initialOf(doc);
  const value = tokensOf(pointer).reduce(childOf, saved?.value);
  const status = value !== undefined ? 'final' : saved ? 'absent' : 'loading';
  return { value, status, length: Array.isArray(value) ? value.length : undefined };
}

/**
 * The value at a pointer as far as it has arrived. The component renders again only when that value changes.
 * @template T
 * @template {string} [P='']
 * @param {LiveDocument<T, any> | undefined} doc Without one, the place is loading.
 * @param {P} [pointer]
 * @returns {Reading<At<T, P>>}
 */
export function usePjs(doc, pointer = /** @type {P} */ ('')) {
  const initial = () => initialReading(doc, pointer);
  const value = useReading(
    doc,
    () => doc?.get(pointer),
    () => /** @type {any} */ (initial().value),
  );
  const status = useReading(
    doc,
    () => doc?.status(pointer) ?? 'loading',
    () => initial().status,
  );
  const length = useReading(
    doc,
    () => doc?.length(pointer),
    () => initial().length,
  );
  const error = useReading(
    doc,
    () => doc?.failure(pointer),
    () => undefined,
  );
  return useMemo(() => /** @type {any} */ ({ value, status, length, error }), [value, status, length, error]);
}

/**
 * How a load is going. The component renders again with each batch of frames.
 * @param {AnyDocument | undefined} doc Without one, the state is `loading`.
 * @returns {LoadState}
 */
export function usePjsState(doc) {
  const state = useReading(
    doc,
    () => doc?.state ?? 'loading',
    () => /** @type {State} */ ('loading'),
  );
  const error = useReading(
    doc,
    () => doc?.error,
    () => undefined,
  );
  const progress = useReading(
    doc,
    () => doc?.progress ?? NO_PROGRESS,
    () => NO_PROGRESS,
  );
  const stale = useReading(
    doc,
    () => doc?.stale ?? false,
    () => initialOf(doc) !== undefined,
  );
  const version = useReading(
    doc,
    () => doc?.version,
    () => initialOf(doc)?.version,
  );
  const total = useReading(
    doc,
    () => doc?.total,
    () => initialOf(doc)?.total,
  );
  return useMemo(
    () => ({ state, error, progress, stale, version, total }),
    [state, error, progress, stale, version, total],
  );
}

/**
 * The final value at a place, or `undefined` if it is absent. Suspends until then, also while a minimum priority
 * leaves it out, and throws a failure to the nearest error boundary.
 * @template T
 * @template {string} [P='']
 * @param {LiveDocument<T, any>} doc
 * @param {P} [pointer]
 * @returns {At<T, P>}
 */
export function useSuspensePjs(doc, pointer = /** @type {P} */ ('')) {
  const readStatus = () => doc.status(pointer);
  const readValue = () => (doc.status(pointer) === 'final' ? doc.get(pointer) : undefined);
  // Without a saved version, server and browser both wait for the value.
  const status = useReading(doc, readStatus, doc.from ? () => initialReading(doc, pointer).status : readStatus);
  const value = useReading(
    doc,
    /** @type {() => unknown} */ (readValue),
    doc.from ? () => initialReading(doc, pointer).value : readValue,
  );
  if (status === 'loading' && isServer() && SharedDocument.of(doc)) {
    // React then sends the fallback, and renders this boundary in the browser.
    throw new Error('useDocument loads nothing on a server: give it the option "from", or read it with usePjs');
  }
  if (status === 'loading') throw settled(doc, pointer);
  if (status === 'failed') throw doc.failure(pointer);
  return /** @type {At<T, P>} */ (value);
}

/**
 * @param {AnyDocument} doc
 * @param {string} pointer
 */
function settled(doc, pointer) {
  const places = waits.get(doc) ?? new Map();
  waits.set(doc, places);
  if (!places.has(pointer)) {
    // A render that is suspended runs no effect, so this is what keeps the load of `useDocument` going.
    const release = SharedDocument.of(doc)?.retain(false);
    const wait = new Promise((resolve) => {
      const unsubscribe = doc.subscribe(() => {
        if (doc.status(pointer) === 'loading') return;
        unsubscribe();
        release?.();
        places.delete(pointer);
        resolve(undefined);
      });
    });
    places.set(pointer, wait);
  }
  return places.get(pointer);
}
