import { framesOf } from './body.js';
import { LiveDocument } from './document.js';
import { request, withQuery } from './request.js';

/** @import { DeepPartial, LoadOptions, Priority, Source } from './types.js' */

/**
 * Loads the more important part of a document. `more()` fetches the rest.
 * @template [T=unknown]
 * @overload
 * @param {string | URL} url
 * @param {LoadOptions & { priority: Priority }} options
 * @returns {LiveDocument<T, DeepPartial<T>>}
 */
/**
 * Starts to load a document, and returns at once. A server that answers plain JSON works too.
 * @template [T=unknown]
 * @overload
 * @param {string | URL} url
 * @param {LoadOptions} [options] Those of `fetch` (`method`, `headers`, `body`, `credentials`…) are passed on.
 * @returns {LiveDocument<T>}
 */
/**
 * @param {string | URL} url
 * @param {LoadOptions} [options]
 */
export function load(url, options = {}) {
  return loadThrough(url, options, (source) => source);
}

/**
 * @param {string | URL} url
 * @param {LoadOptions} options
 * @param {(source: Source) => Source} decode
 * @returns {LiveDocument<any>}
 */
export function loadThrough(url, options, decode) {
  const { body, method = body ? 'POST' : 'GET' } = options;
  const headers = new Headers(options.headers);
  headers.set('accept', 'application/pjs+ndjson, application/json;q=0.9');
  if (typeof body === 'string' && !headers.has('content-type')) headers.set('content-type', 'application/json');
  return new LiveDocument(
    decode(async function* (attempt) {
      const { after, priority, signal } = attempt;
      // To fetch, `priority` means something else.
      const init = { ...options, method, headers, signal, priority: undefined };
      yield* framesOf(await request(withQuery(url, { priority, after }, options.rules), init, options.fetch), attempt);
    }),
    options,
    () => /^get$/i.test(method),
  );
}
