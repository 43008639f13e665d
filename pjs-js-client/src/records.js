import { isEmpty, textOf } from './body.js';
import { PjsError, wrap } from './error.js';
import { headerSource, request } from './request.js';
import { MAX_TIMEOUT } from './retry.js';

/** @import { Fetch, HeaderOption } from './types.js' */

/** A server that aborts the stream ends with an unterminated line that begins like this. */
const ABORTED = '{"pjs_aborted":';

/**
 * The rows of a record stream, one at a time. None is kept, the connection is read only as fast as they are taken, and
 * leaving the loop closes it. A stream that is not whole ends with a `PjsError`.
 * @template [T=unknown]
 * @param {string | URL} url
 * @param {object} [options]
 * @param {HeaderOption} [options.headers]
 * @param {AbortSignal} [options.signal]
 * @param {Fetch} [options.fetch]
 * @param {(text: string) => unknown} [options.parse] Default `JSON.parse`. See `parseBigInts`.
 * @param {number} [options.idleTimeout] Milliseconds of silence, while a row is awaited. Default 45000; 0 is none.
 * @param {number} [options.maxRowLength] The most characters of one row. Default 16777216.
 * @returns {AsyncGenerator<T, void>}
 */
export async function* records(url, options = {}) {
  const { signal, parse = JSON.parse, idleTimeout = 45_000, maxRowLength = 16 << 20 } = options;
  // The query may hold a ticket, and messages end up in logs.
  const place = `${url}`.split('?')[0];
  const connection = new AbortController();
  const stop = () => connection.abort(new PjsError('aborted', `${place}: aborted`, { cause: signal?.reason }));
  let rest = '';
  let rows = 0;

  /**
   * Only waiting for the server counts as silence, not the time that the caller spends on a row.
   * @template V
   * @param {Promise<V>} step
   * @returns {Promise<V>}
   */
  function within(step) {
    const silent = () => connection.abort(new PjsError('timeout', `${place}: nothing came for ${idleTimeout} ms`));
    const timer = idleTimeout ? setTimeout(silent, Math.min(idleTimeout, MAX_TIMEOUT)) : undefined;
    let onAbort = () => {};
    return new Promise((resolve, reject) => {
      // The function for `headers` does not know the signal.
      onAbort = () => reject(connection.signal.reason);
      connection.signal.addEventListener('abort', onAbort);
      if (connection.signal.aborted) onAbort();
      step.then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      connection.signal.removeEventListener('abort', onAbort);
    });
  }

  /** @param {string} line */
  function bounded(line) {
    if (line.length <= maxRowLength) return line;
    throw new PjsError('limit', `${place}: row ${rows + 1} is longer than ${maxRowLength} (maxRowLength)`);
  }

  /**
   * @param {string} line
   * @param {'protocol' | 'truncated'} kind
   */
  function rowOf(line, kind) {
    connection.signal.throwIfAborted();
    try {
      const row = /** @type {T} */ (parse(bounded(line)));
      rows++;
      return row;
    } catch (cause) {
      throw wrap(kind, `${place}: row ${rows + 1}`, cause);
    }
  }

  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const headers = await within(headerSource(options.headers)('application/x-ndjson'));
    const response = await within(request(`${url}`, { headers, signal: connection.signal }, options.fetch));
    if (isEmpty(response)) return;
    const type = `${response.headers.get('content-type')}`;
    if (!/^application\/(x-)?(ndjson|jsonl)/i.test(type)) {
      throw new PjsError('protocol', `${place}: expected JSON Lines, but the answer is ${type}`);
    }
    const pieces = textOf(response, () => {});
    for (let piece; !(piece = await within(pieces.next())).done;) {
      const lines = piece.value.split('\n');
      lines[0] = rest + lines[0];
      rest = /** @type {string} */ (lines.pop());
      for (const line of lines) if (line.trim()) yield rowOf(line, 'protocol');
      bounded(rest);
    }
    if (rest.trim()) yield rowOf(rest, 'truncated');
  } catch (cause) {
    throw connection.signal.reason ?? serverErrorOf(rest, place) ?? wrap('protocol', place, cause);
  } finally {
    signal?.removeEventListener('abort', stop);
    connection.abort();
  }
}

/**
 * The error that the server reported, if the unterminated last line holds one.
 * @param {string} line
 * @param {string} place
 */
function serverErrorOf(line, place) {
  try {
    if (!line.startsWith(ABORTED)) return undefined;
    return new PjsError('server', `${place}: ${JSON.parse(line.slice(ABORTED.length))}`, { code: 'aborted' });
  } catch {
    return undefined;
  }
}
