import { useCallback, useMemo, useSyncExternalStore } from 'react';

/** @import { LiveDocument } from './document.js' */
/** @import { At, DeepPartial, Status } from './types.js' */

/**
 * One promise per document and pointer, however often React renders before it settles.
 * @type {WeakMap<LiveDocument<any, any>, Map<string, Promise<void>>>}
 */
const waits = new WeakMap();

/**
 * @template S
 * @param {LiveDocument<any, any> | undefined} doc
 * @param {() => S} read
 */
function useReading(doc, read) {
  const subscribe = useCallback((/** @type {() => void} */ listener) => doc?.subscribe(listener) ?? (() => {}), [doc]);
  return useSyncExternalStore(subscribe, read, read);
}

/**
 * The value at a pointer as far as it has arrived. The component renders again only when that value changes.
 * @template T
 * @template {string} [P='']
 * @param {LiveDocument<T, any> | undefined} doc Without one, the place is loading.
 * @param {P} [pointer]
 * @returns {{ value: DeepPartial<At<T, P>> | undefined, status: Status, length: number | undefined }}
 */
export function usePjs(doc, pointer = /** @type {P} */ ('')) {
  const value = useReading(doc, () => doc?.get(pointer));
  const status = useReading(doc, () => doc?.status(pointer) ?? 'loading');
  const length = useReading(doc, () => doc?.length(pointer));
  return useMemo(() => ({ value, status, length }), [value, status, length]);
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
  const status = useReading(doc, () => doc.status(pointer));
  const value = useReading(doc, () => (doc.status(pointer) === 'final' ? doc.get(pointer) : undefined));
  if (status === 'loading') throw settled(doc, pointer);
  if (status === 'failed') throw doc.failure(pointer);
  return /** @type {At<T, P>} */ (value);
}

/**
 * @param {LiveDocument<any, any>} doc
 * @param {string} pointer
 */
function settled(doc, pointer) {
  const places = waits.get(doc) ?? new Map();
  waits.set(doc, places);
  if (!places.has(pointer)) {
    const wait = new Promise((resolve) => {
      const unsubscribe = doc.subscribe(() => {
        if (doc.status(pointer) === 'loading') return;
        unsubscribe();
        places.delete(pointer);
        resolve(undefined);
      });
    });
    places.set(pointer, wait);
  }
  return places.get(pointer);
}
