/** @import { LiveDocument } from './document.js' */
/** @import { PjsError } from './error.js' */
/** @import { DeepPartial } from './types.js' */

/**
 * What is known of a value of the type `V`. Its `status` narrows the rest.
 * @template V
 * @typedef {{ length: number | undefined } & (
 *   | { status: 'loading', value: DeepPartial<V> | undefined, error: undefined }
 *   | { status: 'final', value: Exclude<V, undefined>, error: undefined }
 *   | { status: 'absent', value: undefined, error: undefined }
 *   | { status: 'failed', value: DeepPartial<V> | undefined, error: PjsError }
 * )} Reading
 */

/**
 * Reads one place of a document.
 * @param {LiveDocument<any, any> | undefined} doc Without one, the place is loading.
 * @param {string} pointer
 * @param {any} [previous] The last reading, which is returned if nothing has changed.
 * @returns {any} A `Reading`.
 */
export function readingOf(doc, pointer, previous) {
  const reading = {
    status: doc?.status(pointer) ?? 'loading',
    value: doc?.get(pointer),
    length: doc?.length(pointer),
    error: doc?.failure(pointer),
  };
  return previous && Object.entries(reading).every(([name, part]) => part === previous[name]) ? previous : reading;
}
