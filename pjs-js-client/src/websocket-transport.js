import { PjsError, wrap } from './error.js';

/** @import { Attempt, Frame, StreamOptions, Transport } from './types.js' */

/**
 * @typedef {object} Reader
 * @property {(frame: Frame, text: string) => void} receive
 * @property {(error: PjsError) => void} fail
 * @property {() => void} alive Called for each message on the socket, whichever stream it belongs to.
 * @property {() => void} steer Pauses or resumes the stream, as is needed now.
 */
/** @typedef {{ socket: WebSocket, readers: Map<string, Reader>, closing: AbortController }} Connection */
/** @typedef {{ parts: number }} Family What the streams of one document share: how many of them are parts. */

const CONNECT_TIMEOUT = 30_000;
/** With this many characters waiting for a slow `onFrame`, the server is asked to pause. */
const HIGH_WATER = 1 << 20;
/**
 * Scripts can neither send nor see WebSocket pings. A server answers this message with an error frame for a stream that
 * nobody reads, which tells a quiet socket from a lost one.
 */
const PROBE = { type: 'ping', stream: 'ping' };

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
  function prepare({ data, document, topic, rules, strategy, encoding }) {
    const isServed = data === undefined;
    const family = { parts: 0 };
    // Written now, so that later changes to `data` do not reach the stream.
    const subject = JSON.stringify(isServed ? { type: 'subscribe', document, topic } : { type: 'encode', data });
    return /** @type {ReturnType<Transport['prepare']>} */ ({
      repeatable: () => isServed,
      async *source(attempt) {
        const connection = await connect();
        if (attempt.signal.aborted) return;
        const stream = `s${++streams}`;
        // A document that is sent with each request is the same content anyway, and the server takes no `of` for it.
        const options = { rules, strategy, encoding, ...attempt.query, ...(!isServed && { of: undefined }) };
        connection.socket.send(`${JSON.stringify({ stream, options }).slice(0, -1)},${subject.slice(1)}`);
        yield* read(connection, stream, attempt, family);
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
        resolve({ socket, readers, closing });
      };
      socket.onerror = (/** @type {any} */ event) => closing.abort(wrap('network', place, event.error ?? 'it failed'));
      socket.onclose = ({ code, reason }) =>
        closing.abort(new PjsError('network', `${place} closed with code ${code}${reason && `: ${reason}`}`));
      socket.onmessage = ({ data }) => {
        try {
          const frame = JSON.parse(data);
          readers.forEach((reader) => reader.alive());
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
 * @param {Family} family
 * @returns {AsyncGenerator<Frame[], void>}
 */
async function* read({ socket, readers, closing }, stream, { signal, count, parse, query, idleTimeout }, family) {
  /** @type {Frame[]} */
  const queue = [];
  let queued = 0;
  let paused = false;
  let ended = false;
  /** Whether a probe was sent and nothing has come since, on any stream. */
  let probing = false;
  let hasHeartbeat = false;
  /** @type {unknown} */
  let failure;
  let wake = () => {};

  /** @param {{ type: string, stream: string }} message */
  function send(message) {
    if (!ended && socket.readyState === socket.OPEN) socket.send(JSON.stringify(message));
  }

  /** Holds the stream back while its consumer is behind, or while a part that was wanted is on its way. */
  function steer() {
    const mustPause = queued > HIGH_WATER || (!query.of && family.parts > 0);
    if (mustPause !== paused) send({ type: mustPause ? 'pause' : 'resume', stream });
    paused = mustPause;
  }

  function probe() {
    probing = true;
    send(PROBE);
  }

  /** @param {unknown} error */
  function fail(error) {
    if (readers.delete(stream)) send({ type: 'cancel', stream });
    failure ??= error;
    wake();
  }

  /** @param {number} change */
  function countParts(change) {
    if (!query.of) return;
    family.parts += change;
    readers.forEach((reader) => reader.steer());
  }

  readers.set(stream, {
    fail,
    steer,
    alive() {
      // To a watch, which may rightly be silent for hours, the answer to a probe is a heartbeat.
      hasHeartbeat ||= probing && (!!query.watch || paused);
      probing = false;
      if (hasHeartbeat) wake();
    },
    receive(frame, text) {
      try {
        count(text.length);
        queue.push(parse === JSON.parse ? frame : parse(text));
      } catch (error) {
        return fail(error);
      }
      const isFatal = frame.type === 'error' && frame.path === undefined && 'stream' in frame;
      ended = isFatal || (frame.type === 'complete' && !query.watch);
      queued += text.length;
      steer();
      wake();
    },
  });
  countParts(1);
  signal.addEventListener('abort', () => {
    fail(signal.reason);
    countParts(-1);
    if (probing && signal.reason?.kind === 'timeout') {
      closing.abort(new PjsError('network', `the WebSocket was silent for ${idleTimeout} ms`));
    }
  });

  while (queue.length || !ended) {
    if (queue.length || hasHeartbeat) {
      queued = 0;
      hasHeartbeat = false;
      yield queue.splice(0);
    } else if (failure) {
      throw failure;
    } else {
      steer();
      const timer = idleTimeout ? setTimeout(probe, idleTimeout / 2) : undefined;
      await new Promise((resolve) => (wake = () => resolve(undefined)));
      clearTimeout(timer);
    }
  }
}
