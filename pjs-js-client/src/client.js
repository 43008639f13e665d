import { LiveDocument } from './document.js';
import { unpacking } from './packed.js';

/** @import { DeepPartial, Frame, Priority, StreamOptions, Transport } from './types.js' */

/** Any number of streams over one HTTP session or one WebSocket. */
export class PjsClient {
  #transport;
  /** @type {Set<(frame: Frame) => unknown>} */
  #listeners = new Set();
  /** @type {Set<LiveDocument<any>>} */
  #unfinished = new Set();

  /** @param {{ transport: Transport }} options */
  constructor(options) {
    if (!options?.transport?.prepare) {
      throw new TypeError('PjsClient needs { transport }, from createHttpTransport or createWebSocketTransport');
    }
    this.#transport = options.transport;
  }

  /** Also keeps Vue from wrapping the client in a proxy, through which its private fields cannot be read. */
  get [Symbol.toStringTag]() {
    return 'PjsClient';
  }

  /** Opens the session or the socket. The first stream does so too; calling this finds a fault sooner. */
  async connect() {
    await this.#transport.connect();
  }

  /**
   * Calls a listener with each frame of every stream.
   * @param {(frame: Frame) => unknown} listener
   * @returns {() => void} Unsubscribes.
   */
  onFrame(listener) {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /**
   * Streams the more important part of a document.
   * @template [T=unknown]
   * @overload
   * @param {StreamOptions & { priority: Priority }} options
   * @returns {Promise<DeepPartial<T>>}
   */
  /**
   * Streams a document, and resolves to it as rebuilt from the frames.
   * @template [T=unknown]
   * @overload
   * @param {StreamOptions} options
   * @returns {Promise<T>}
   */
  /**
   * @param {StreamOptions} options
   * @returns {Promise<any>}
   */
  async stream(options) {
    const doc = this.load(options);
    try {
      return await doc.done;
    } finally {
      doc.close();
    }
  }

  /**
   * Streams the more important part of a document, and returns it at once as a live one.
   * @template [T=unknown]
   * @overload
   * @param {StreamOptions & { priority: Priority }} options
   * @returns {LiveDocument<T, DeepPartial<T>>}
   */
  /**
   * Streams a document, and returns it at once as a live one, as the function `load` does.
   * @template [T=unknown]
   * @overload
   * @param {StreamOptions} options
   * @returns {LiveDocument<T>}
   */
  /**
   * @param {StreamOptions} options
   * @returns {LiveDocument<any>}
   */
  load(options) {
    if ([options?.data, options?.document, options?.topic].filter((given) => given !== undefined).length !== 1) {
      throw new TypeError('a stream needs either "data" to send, the path of a served "document" or a "topic"');
    }
    const { encoding = 'plain' } = options;
    if (encoding !== 'plain' && encoding !== 'packed') {
      throw new TypeError(`encoding is "${encoding}", not "plain" or "packed"`);
    }
    const { source, repeatable, release } = this.#transport.prepare(options);
    /** @param {Frame} frame */
    const onFrame = (frame) => {
      /** @type {any[]} */
      const busy = [...this.#listeners, options.onFrame].map((listener) => listener?.(frame));
      return busy.some((result) => typeof result?.then === 'function') ? Promise.all(busy) : undefined;
    };
    const doc = new LiveDocument(
      encoding === 'packed' ? unpacking(source, options) : source,
      { ...options, onFrame },
      repeatable,
    );
    this.#unfinished.add(doc);
    doc.subscribe(() => {
      if (doc.state === 'loading' || doc.state === 'partial' || doc.watching) this.#unfinished.add(doc);
      else if (this.#unfinished.delete(doc)) release?.();
    });
    return doc;
  }

  /** Stops every unfinished stream, and ends the session or closes the socket. A later stream opens a new one. */
  async close() {
    for (const doc of this.#unfinished) doc.close('the client was closed');
    await this.#transport.close();
  }
}
