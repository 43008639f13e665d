import { PjsError, wrap } from './error.js';

/** @import { Attempt, Frame, StreamOptions, Transport } from './types.js' */

/** @typedef {{ receive(frame: Frame, text: string): void, fail(error: PjsError): void }} Reader */
/** @typedef {{ socket: WebSocket, readers: Map<string, Reader> }} Connection */

const CONNECT_TIMEOUT = 30_000;
/** With this many characters waiting for a slow `onFrame`, the server is asked to pause. */
const HIGH_WATER = 1 << 20;

/**
 * Streams over one WebSocket, which is opened again when it is needed after a loss.
 * @param {object} options
 * @param {string | URL | (() => string | Promise<string>)} options.url A function can fetch a new ticket each time.
 * @param {new (url: string) => any} [options.WebSocket] For a runtime that has none, such as Node 20.
 * @returns {Transport}
 */
export function createWebSocketTransport({ url, WebSocket = globalThis.WebSocket }) {
  if (url === undefined) throw new TypeError('createWebSocketTransport needs a url');
  if (!WebSocket) {
    throw new TypeError('this runtime has no WebSocket: pass one, as from the package "ws", in the option WebSocket');
  }
  /** @type {{ opened: Promise<Connection>, closing: AbortController } | undefined} */
  let current;
  let streams = 0;

  function connect() {
    if (!current) {
      const closing = new AbortController();
      closing.signal.addEventListener('abort', () => (current = undefined));
      current = { closing, opened: open(url, WebSocket, closing) };
    }
    return current.opened;
  }

  /** @param {StreamOptions} options */
  function prepare({ data, document, rules, strategy, encoding }) {
    // Written now, so that later changes to `data` do not reach the stream.
    const subject = JSON.stringify(document === undefined ? { type: 'encode', data } : { type: 'subscribe', document });
    return /** @type {ReturnType<Transport['prepare']>} */ ({
      repeatable: () => document !== undefined,
      async *source(attempt) {
        const connection = await connect();
        if (attempt.signal.aborted) return;
        const stream = `s${++streams}`;
        const options = { rules, strategy, encoding, priority: attempt.priority, after: attempt.after };
        connection.socket.send(`${JSON.stringify({ stream, options }).slice(0, -1)},${subject.slice(1)}`);
        yield* read(connection, stream, attempt);
      },
    });
  }

  return {
    connect,
    prepare,
    close: async () => current?.closing.abort(new PjsError('aborted', 'the client was closed')),
  };
}

/**
 * Opens a socket and hands each message to the reader of its stream.
 * @param {string | URL | (() => string | Promise<string>)} url
 * @param {new (url: string) => WebSocket} WebSocket
 * @param {AbortController} closing Aborted, from either side, with the error that ends the connection.
 * @returns {Promise<Connection>}
 */
function open(url, WebSocket, closing) {
  return new Promise((resolve, reject) => {
    /** @type {Connection['readers']} */
    const readers = new Map();
    const timer = setTimeout(
      () => closing.abort(new PjsError('timeout', `the WebSocket did not open in ${CONNECT_TIMEOUT} ms`)),
      CONNECT_TIMEOUT,
    );
    closing.signal.addEventListener('abort', () => {
      clearTimeout(timer);
      reject(closing.signal.reason);
      readers.forEach((reader) => reader.fail(closing.signal.reason));
    });

    /** @param {string | URL} address */
    function start(address) {
      if (closing.signal.aborted) return;
      const socket = new WebSocket(`${address}`);
      const place = `the WebSocket to ${`${address}`.split('?')[0]}`;
      closing.signal.addEventListener('abort', () => socket.close());
      socket.onopen = () => {
        clearTimeout(timer);
        resolve({ socket, readers });
      };
      socket.onerror = (/** @type {any} */ event) => closing.abort(wrap('network', place, event.error ?? 'it failed'));
      socket.onclose = ({ code, reason }) =>
        closing.abort(new PjsError('network', `${place} closed with code ${code}${reason && `: ${reason}`}`));
      socket.onmessage = ({ data }) => {
        try {
          const frame = JSON.parse(data);
          if (frame.stream !== undefined) readers.get(frame.stream)?.receive(frame, data);
          else if (frame.type === 'error') readers.forEach((reader) => reader.receive(frame, data));
          else throw new Error('it names no stream');
        } catch (cause) {
          closing.abort(wrap('protocol', 'bad WebSocket message', cause));
        }
      };
    }

    Promise.resolve()
      .then(() => (typeof url === 'function' ? url() : url))
      .then(start)
      .catch((cause) => closing.abort(wrap('network', 'cannot open a WebSocket', cause)));
  });
}

/**
 * The frames of one stream. Those that arrived before a failure are given before it is thrown.
 * @param {Connection} connection
 * @param {string} stream
 * @param {Attempt} attempt
 * @returns {AsyncGenerator<Frame[], void>}
 */
async function* read({ socket, readers }, stream, { signal, count, parse }) {
  /** @type {Frame[]} */
  const queue = [];
  let queued = 0;
  let paused = false;
  let ended = false;
  /** @type {unknown} */
  let failure;
  let wake = () => {};

  /** @param {'pause' | 'resume' | 'cancel'} type */
  function steer(type) {
    paused = type === 'pause';
    if (!ended && socket.readyState === socket.OPEN) socket.send(JSON.stringify({ type, stream }));
  }

  /** @param {unknown} error */
  function fail(error) {
    if (readers.delete(stream)) steer('cancel');
    failure ??= error;
    wake();
  }

  signal.addEventListener('abort', () => fail(signal.reason));
  readers.set(stream, {
    fail,
    receive(frame, text) {
      try {
        count(text.length);
        queue.push(parse === JSON.parse ? frame : parse(text));
      } catch (error) {
        return fail(error);
      }
      ended = frame.type === 'complete' || (frame.type === 'error' && frame.path === undefined && 'stream' in frame);
      if ((queued += text.length) > HIGH_WATER && !paused) steer('pause');
      wake();
    },
  });

  while (queue.length || !ended) {
    if (queue.length) {
      queued = 0;
      yield queue.splice(0);
    } else if (failure) {
      throw failure;
    } else {
      if (paused) steer('resume');
      await new Promise((resolve) => (wake = () => resolve(undefined)));
    }
  }
}
