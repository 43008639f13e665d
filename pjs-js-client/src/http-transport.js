import { framesOf, readShortBody, textOf } from './body.js';
import { PjsError } from './error.js';
import { headerSource, request, withQuery } from './request.js';
import { eventsOf } from './sse.js';

/** @import { Attempt, Fetch, Frame, HeaderOption, StreamOptions, Transport } from './types.js' */

const FORMATS = {
  ndjson: { type: 'application/pjs+ndjson', read: framesOf },
  sse: { type: 'text/event-stream', read: eventsOf },
  json: { type: 'application/json', read: arrayOf },
};

/** Milliseconds for opening or ending a session, or freeing a stream. */
const CALL_TIMEOUT = 30_000;

/**
 * Streams through a session of the server's HTTP API.
 * @param {object} options
 * @param {string | URL} options.baseUrl The server, without `/pjs`.
 * @param {'ndjson' | 'sse' | 'json'} [options.format] Default `ndjson`. `json` is one array, so nothing shows early.
 * @param {HeaderOption} [options.headers] Sent with every request.
 * @param {Fetch} [options.fetch]
 * @returns {Transport}
 */
export function createHttpTransport({ baseUrl, format = 'ndjson', headers, fetch }) {
  if (baseUrl === undefined) throw new TypeError('createHttpTransport needs a baseUrl');
  if (!Object.hasOwn(FORMATS, format)) throw new TypeError(`format is "${format}", not "ndjson", "sse" or "json"`);
  const base = `${`${baseUrl}`.replace(/\/$/, '')}/pjs`;
  const headersFor = headerSource(headers);
  /** @type {Promise<string> | undefined} */
  let session;

  /**
   * @param {string} method
   * @param {string} path
   * @param {{ body?: string, signal?: AbortSignal }} [init]
   */
  async function call(method, path, { body, signal = AbortSignal.timeout(CALL_TIMEOUT) } = {}) {
    const all = await headersFor(FORMATS[method === 'GET' ? format : 'json'].type);
    if (body) all.set('content-type', 'application/json');
    return request(base + path, { method, headers: all, body, signal }, fetch);
  }

  /**
   * Posts, and gives the id that the response has under `field`.
   * @param {string} path
   * @param {string} field
   * @param {{ body: string, signal?: AbortSignal }} init
   */
  async function create(path, field, init) {
    const reply = await readShortBody(await call('POST', path, init));
    if (typeof reply?.[field] !== 'string') throw new PjsError('protocol', `${base}${path} answered no "${field}"`);
    return encodeURIComponent(reply[field]);
  }

  function connect() {
    if (!session) {
      const opening = (session = create('/sessions', 'session_id', { body: '{}' }));
      opening.catch(() => forget(opening));
    }
    return session;
  }

  /** @param {Promise<string>} ended */
  function forget(ended) {
    if (session === ended) session = undefined;
  }

  /**
   * Posts a document to the session, or to a new one if that has expired: the server stored nothing in that case.
   * @param {string} body
   * @param {AbortSignal} signal
   * @returns {Promise<{ path: string, id: string }>}
   */
  async function post(body, signal, mayRenew = true) {
    const used = connect();
    const path = `/stream/${await used}`;
    try {
      return { path, id: await create(path, 'stream_id', { body, signal }) };
    } catch (error) {
      if (!isGone(error) || !mayRenew) throw error;
      forget(used);
      return post(body, signal, false);
    }
  }

  /** @param {StreamOptions} options */
  function prepare({ data, document, topic, rules, strategy, encoding }) {
    const name = document ?? topic;
    const body = JSON.stringify({ data, rules, strategy, encoding });
    /** @type {{ path: string, id: string } | undefined} */
    let posted;
    return /** @type {ReturnType<Transport['prepare']>} */ ({
      repeatable: () => name !== undefined || posted !== undefined,
      async *source(attempt) {
        const { query, signal } = attempt;
        let url;
        if (name === undefined) {
          posted ??= await post(body, signal);
          const { path, id } = posted;
          url = withQuery(`${path}/${format === 'sse' ? 'sse' : 'frames'}?stream=${id}`, { format, ...query });
        } else {
          const path = name.split('/').map(encodeURIComponent).join('/');
          url = withQuery(
            `/${document === undefined ? 'topics' : 'docs'}/${path}`,
            { format, strategy, encoding, ...query },
            rules,
          );
        }
        yield* FORMATS[format].read(await call('GET', url, { signal }), attempt);
      },
      release() {
        // If this fails, the server frees the document when the session ends.
        if (posted && session) call('DELETE', `${posted.path}/${posted.id}`).catch(() => {});
        posted = undefined;
      },
    });
  }

  async function close() {
    const ending = session;
    session = undefined;
    const id = await ending?.catch(() => {});
    try {
      if (id) await call('DELETE', `/sessions/${id}`);
    } catch (error) {
      if (!isGone(error)) throw error;
    }
  }

  return { connect, prepare, close };
}

/** @param {unknown} error */
const isGone = (error) => error instanceof PjsError && (error.status === 404 || error.status === 410);

/**
 * The frames of a response that is one JSON array.
 * @param {Response} response
 * @param {Attempt} attempt
 * @returns {AsyncGenerator<Frame[], void>}
 */
async function* arrayOf(response, { count, parse }) {
  let whole = '';
  for await (const text of textOf(response, count)) {
    whole += text;
    yield [];
  }
  const frames = parse(whole);
  if (!Array.isArray(frames)) throw new PjsError('protocol', 'the answer is not an array of frames');
  yield frames;
}
