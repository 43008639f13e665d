import { framesOf } from './body.js';
import { LiveDocument } from './document.js';
import { headerSource, request, withQuery } from './request.js';

/** @import { DeepPartial, LoadOptions, Priority, Source } from './types.js' */

const FRAMES = 'application/pjs+ndjson';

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
  const { body = null, method = body === null ? 'GET' : 'POST', headers, rules } = options;
  if (body !== null && /^(get|head)$/i.test(method)) throw new TypeError(`a ${method} request cannot have a body`);
  const headersFor = headerSource(headers);
  /** @type {Source} */
  async function* source(attempt) {
    const { query, signal } = attempt;
    const init = {
      ...options,
      method,
      signal,
      headers: await headersFor(FRAMES, typeof body === 'string', 'application/json;q=0.9'),
      // To fetch, `priority` ranks a request among others. A wanted part goes ahead of the load.
      priority: query.of ? /** @type {const} */ ('high') : undefined,
    };
    yield* framesOf(await request(withQuery(url, query, rules), init, options.fetch), attempt);
  }
  return new LiveDocument(decode(source), options, () => /^get$/i.test(method));
}
