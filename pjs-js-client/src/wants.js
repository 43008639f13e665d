import { ignore, PjsError, wrap } from './error.js';
import { Loader } from './loader.js';
import { rangeOf, settingsOf } from './options.js';
import { Parts, rowsOf, sliceOf } from './parts.js';
import { isObject } from './pointer.js';

/** @import { Listeners } from './listeners.js' */
/** @import { Part, Place, Range } from './parts.js' */
/** @import { Frame, ReadOptions, Source, WantOptions } from './types.js' */

/**
 * What wants need of their document.
 * @typedef {object} Host
 * @property {Source} source
 * @property {ReadOptions} options
 * @property {Loader} loader
 * @property {Listeners} listeners
 * @property {() => boolean} mayRepeat
 * @property {() => void} onChange
 * @property {(pointer: string) => void} throwIfNotComing
 */

/** How often the content may change under one want. */
const MAX_CHANGES = 3;

/** Answers the wants of one document, from its load where that has come far enough, or else by fetching parts. */
export class Wants {
  #host;

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
    this.parts = new Parts((place) => this.#load(place), host.onChange);
  }

  /** Keeps the parts in step with the load. Called whenever the document changes. */
  follow() {
    const { content, closed } = this.#host.loader;
    if (content.held) this.parts.drop(() => true);
    else if (closed) this.parts.drop(({ result }) => !result);
    else if (content.incoming.id) this.parts.moveTo(content.incoming.id);
  }

  /**
   * @param {string} pointer
   * @param {WantOptions} options
   * @returns {Promise<any>}
   */
  async want(pointer, { from, to, signal }) {
    const { loader, listeners, throwIfNotComing } = this.#host;
    const { content } = loader;
    const rows = from === undefined && to === undefined ? undefined : rangeOf(from, to);
    const wake = () => listeners.wake();
    /** @type {Part[]} */
    let parts = [];
    let changes = 0;
    /** @type {string | undefined} A stream of which the server gives no such part, so that the load must bring it. */
    let refused;
    signal?.addEventListener('abort', wake);
    try {
      for (;;) {
        if (signal?.aborted) throw wrap('aborted', 'aborted', signal.reason);
        const of = content.incoming.id;
        const found = (of && this.parts.find(pointer, of)) || this.#findLoaded(pointer, rows);
        if (found) return rows ? sliceOf(found.value, rows) : found.value;
        const error = parts.find((part) => part.error && part.of === of)?.error;
        if (error) {
          if (error.code === 'changed' && ++changes <= MAX_CHANGES) loader.startOver();
          else if (error.code !== 'bad_request') throw error;
          refused = of;
        }
        const previous = parts;
        if (of && of !== refused && this.#mayFetch()) {
          content.keepsShown = true;
          parts = this.parts.acquire({ at: pointer, rows, of }, isObject(content.incoming.tree.peek(pointer)));
        } else {
          throwIfNotComing(pointer);
          parts = [];
        }
        this.parts.release(previous);
        if (rows && parts.length && parts.every(({ result }) => result)) return rowsOf(parts, rows);
        await listeners.nextChange();
      }
    } finally {
      signal?.removeEventListener('abort', wake);
      this.parts.release(parts);
    }
  }

  #mayFetch() {
    const { options, loader, mayRepeat } = this.#host;
    // The id of a part says nothing of the document around it.
    return mayRepeat() && !options.at && !options.rows && !loader.closed;
  }

  /** @param {Place} place */
  #load(place) {
    const { source, options, mayRepeat } = this.#host;
    const { signal, parse, idleTimeout, retries, retryDelay, maxBytes } = options;
    const settings = settingsOf({ signal, parse, idleTimeout, retries, retryDelay, maxBytes });
    /** @param {Frame} frame */
    const onFrame = (frame) => {
      // A server that does not know the options sends the whole document again.
      if (frame.type === 'skeleton' && frame.id === place.of && (place.rows ? !('total' in frame) : place.at)) {
        throw new PjsError('protocol', 'the server sends no parts', { code: 'bad_request' });
      }
    };
    const loader = new Loader(source, { ...settings, ...place, onFrame }, mayRepeat, ignore);
    // All of the part, even if the URL has a minimum priority.
    loader.more(0);
    loader.start();
    return loader;
  }

  /**
   * The value at a pointer, if the load has all of it or all of these rows, and is not being replaced.
   * @param {string} pointer
   * @param {Range} [rows]
   */
  #findLoaded(pointer, rows) {
    const { held, incoming, shown } = this.#host.loader.content;
    /** @param {string} place */
    const isSettled = (place) => shown.status(place) !== 'loading' && !shown.failure(place, true);
    if (!held && shown !== incoming) return undefined;
    if (isSettled(pointer)) return { value: shown.tree.snapshot(pointer) };
    if (!rows || rows[0] === rows[1] || !Array.isArray(shown.tree.peek(pointer))) return undefined;
    for (let row = Math.min(rows[1], shown.length(pointer) ?? Infinity) - 1; row >= rows[0]; row--) {
      if (!isSettled(`${pointer}/${row}`)) return undefined;
    }
    return { value: shown.tree.snapshot(pointer) };
  }
}
