import { ignore, imported, PjsError } from './error.js';
import { Listeners } from './listeners.js';
import { Loader } from './loader.js';
import { settingsOf } from './options.js';

/** @import { At, DeepPartial, Priority, ReadOptions, Saved, Source, Status, WantOptions } from './types.js' */
/** @import { Host, Wants } from './wants.js' */

/**
 * A snapshot makes the next patch copy each object that it changes. So that a load stays linear, subscribers are called
 * at most once in this many milliseconds for each thousand members copied.
 */
const INTERVAL_PER_THOUSAND_MEMBERS = 5;

/**
 * A document that is arriving, or that follows its source.
 * @template [T=unknown]
 * @template [Done=T] What `done` gives: less than a `T` if a minimum priority was set.
 */
export class LiveDocument {
  #listeners = new Listeners();
  #loader;
  #content;
  /** @type {Host} */
  #host;
  /** @type {Wants | undefined} */
  #wants;
  /** @type {Promise<any> | undefined} A refresh that waits for the running load. */
  #nextRefresh;

  /**
   * @param {Source} source
   * @param {ReadOptions} options
   * @param {() => boolean} repeatable Whether the source can be opened again without sending a body twice.
   */
  constructor(source, options, repeatable) {
    const settings = settingsOf(options);
    const mayRepeat = () => !!options.retries || repeatable();
    const onChange = () => this.#notify();
    /** The saved version that it began with. */
    this.from = /** @type {Saved<T> | undefined} */ (options.from ?? undefined);
    this.#loader = new Loader(source, settings, mayRepeat, onChange);
    this.#content = this.#loader.content;
    const throwIfNotComing = (/** @type {string} */ pointer) => this.#throwIfNotComing(pointer);
    this.#host = {
      source,
      options,
      mayRepeat,
      onChange,
      throwIfNotComing,
      loader: this.#loader,
      listeners: this.#listeners,
    };
    this.#loader.start();
  }

  /** Also keeps Vue from wrapping the document in a proxy, through which its private fields cannot be read. */
  get [Symbol.toStringTag]() {
    return 'LiveDocument';
  }

  /** `partial` means that the server stopped where it was asked to, and `more()` fetches the rest. */
  get state() {
    return this.#loader.state;
  }

  /** Why the state is `failed`. */
  get error() {
    return this.#loader.error;
  }

  /** The frames applied, and the bytes received (after decompression). */
  get progress() {
    return this.#loader.progress;
  }

  /**
   * The document when the load has ended, or a watch has its first version. Rejects with a `PjsError` if any of it failed.
   * @returns {Promise<Done>}
   */
  get done() {
    return this.#loader.done;
  }

  /** The server's name for the last whole version, if one was asked for. */
  get version() {
    return this.#content.held?.version;
  }

  /** Whether what is shown may be out of date: it is a saved version, a refresh failed, or a watch is not connected. */
  get stale() {
    return this.#loader.stale;
  }

  /** Whether later versions will come: from the start of a watch until it is closed or refused. */
  get watching() {
    return this.#loader.watching;
  }

  /** With the option `rows`, the number of rows in all. */
  get total() {
    return this.#content.total;
  }

  /**
   * All that the load has brought, as a snapshot that will not change; `undefined` before the skeleton.
   * @returns {DeepPartial<T> | undefined}
   */
  get value() {
    return /** @type {any} */ (this.get(''));
  }

  /**
   * A snapshot of the value at a pointer. It is the same object for as long as nothing in it changes.
   * @template {string} P
   * @param {P} pointer
   * @returns {DeepPartial<At<T, P>> | undefined}
   */
  get(pointer) {
    const found = this.#wants?.parts.find(pointer);
    return found ? found.value : this.#content.shown.tree.snapshot(pointer);
  }

  /**
   * Tells what is empty or missing from what is still to come.
   * @param {string} pointer
   * @returns {Status}
   */
  status(pointer) {
    const found = this.#wants?.parts.find(pointer);
    if (found) return found.value === undefined ? 'absent' : 'final';
    return this.failure(pointer) ? 'failed' : this.#content.shown.status(pointer);
  }

  /**
   * Why the status of a place is `failed`.
   * @param {string} pointer
   */
  failure(pointer) {
    if (this.#wants?.parts.find(pointer)) return undefined;
    const { shown } = this.#content;
    const status = shown.status(pointer);
    const ended = status === 'loading' ? this.error : undefined;
    return shown.failure(pointer, status === 'final' || !!ended) ?? ended;
  }

  /**
   * The length that an array will have, if the skeleton or a `want` has told it, or the array is final.
   * @param {string} pointer
   * @returns {number | undefined}
   */
  length(pointer) {
    return this.#wants?.parts.length(pointer) ?? this.#content.shown.length(pointer);
  }

  /**
   * The value at a pointer once it is final, or `undefined` once it is known to be absent.
   * @template {string} P
   * @param {P} pointer
   * @returns {Promise<At<T, P>>}
   */
  async when(pointer) {
    for (;;) {
      if (/final|absent/.test(this.status(pointer))) return /** @type {any} */ (this.get(pointer));
      this.#throwIfNotComing(pointer);
      await this.#listeners.nextChange();
    }
  }

  /**
   * Fetches the value at a pointer now, or some of its rows, from the same content as the load. Afterwards `get`,
   * `status` and `when` answer for them.
   * @template {string} P
   * @param {P} pointer
   * @param {WantOptions} [options]
   * @returns {Promise<At<T, P>>}
   */
  async want(pointer, options = {}) {
    if (!this.#wants) {
      const { Wants } = await imported(import('./wants.js'));
      this.#wants ??= new Wants(this.#host);
    }
    return this.#wants.want(pointer, options);
  }

  /**
   * Calls a listener after each batch of frames, and when the state changes. A listener that declares a parameter is
   * called at once too, which makes the document a Svelte store of itself.
   * @param {(doc: any) => void} listener
   * @returns {() => void} Unsubscribes.
   */
  subscribe(listener) {
    // The `resolve` of a promise has a parameter as well, and waits for the next change.
    const isStoreListener = listener.length > 0 && !`${listener}`.includes('[native code]');
    if (isStoreListener) listener(this);
    return this.#listeners.subscribe(isStoreListener ? () => listener(this) : /** @type {() => void} */ (listener));
  }

  /**
   * Gives the newest snapshot whenever there is one, so a slow loop skips some but never the last.
   * @returns {AsyncGenerator<DeepPartial<T>, void>}
   */
  async *[Symbol.asyncIterator]() {
    let given;
    for (;;) {
      if (given !== this.value) {
        given = /** @type {DeepPartial<T>} */ (this.value);
        yield given;
      } else if (this.state === 'loading' || this.watching) {
        await new Promise((resolve) => {
          const unsubscribe = this.subscribe(() => resolve(unsubscribe()));
        });
      } else if (this.error) {
        throw this.error;
      } else {
        return;
      }
    }
  }

  /**
   * Fetches what a minimum priority left out, also after a failure. It returns the new `done`.
   * @template {Priority | undefined} [P=undefined]
   * @param {P} [priority] A lower minimum. Without it, all the rest.
   * @returns {Promise<P extends undefined ? T : DeepPartial<T>>}
   */
  more(priority) {
    return this.#loader.more(priority ?? 0);
  }

  /**
   * Tries again after a failure, with the same minimum priority. It returns the new `done`.
   * @returns {Promise<Done>}
   */
  retry() {
    return this.error ? this.#loader.start() : this.done;
  }

  /**
   * Fetches the newest version: only what changed, if the document has a `version`. What is shown stays until then.
   * @returns {Promise<T>}
   */
  refresh() {
    if (this.state !== 'loading') return this.#loader.refresh();
    // The running load may be of a version older than this call. Calls that wait for it share one request.
    this.#nextRefresh ??= this.done.catch(ignore).then(() => {
      this.#nextRefresh = undefined;
      return this.#loader.refresh();
    });
    this.#nextRefresh.catch(ignore);
    return this.#nextRefresh;
  }

  /**
   * The last whole version, as plain data for the option `from`; `undefined` if there is none yet.
   * @returns {Saved<T> | undefined}
   */
  save() {
    return /** @type {Saved<T> | undefined} */ (this.#content.held && { ...this.#content.held });
  }

  /** Lets go of the connection until `resume()`. Nothing fails, and a watch is stale meanwhile. */
  pause() {
    this.#loader.pause();
  }

  /** Goes on from where `pause()` stopped. */
  resume() {
    this.#loader.resume();
  }

  /**
   * Stops for good. What has arrived stays readable.
   * @param {unknown} [reason]
   */
  close(reason = 'close()') {
    this.#loader.close(reason);
    this.#wants?.follow();
  }

  #notify() {
    const { shown } = this.#content;
    this.#wants?.follow();
    const thousands = this.state === 'loading' ? Math.floor(shown.tree.drafts.copied / 1000) : 0;
    this.#listeners.notify(thousands * INTERVAL_PER_THOUSAND_MEMBERS);
  }

  /** @param {string} pointer */
  #throwIfNotComing(pointer) {
    const error = this.failure(pointer) ?? this.error;
    if (error) throw error;
    if (this.state === 'partial') throw new PjsError('partial', `"${pointer}" has not arrived: call more()`);
  }
}
