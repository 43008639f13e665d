import { PjsError, wrap } from './error.js';
import { Receiver } from './receiver.js';

/** @import { At, DeepPartial, Priority, ReadOptions, Source, Status } from './types.js' */

const MAX_RETRY_DELAY = 30_000;

const ignore = () => {};

/**
 * Whether the error is transient, so that a retry may succeed.
 * @param {PjsError} error
 */
const isRetryable = ({ kind, status, code }) =>
  /^(network|timeout|truncated|429|50[234])$/.test(`${status ?? kind}`) || code === 'unavailable';

/**
 * A document that is arriving.
 * @template [T=unknown]
 * @template [Done=T] What `done` gives: less than a `T` if a minimum priority was set.
 */
export class LiveDocument {
  /**
   * `partial` means that the server stopped where it was asked to, and `more()` fetches the rest.
   * @type {'loading' | 'partial' | 'complete' | 'failed'}
   */
  state = 'loading';
  /**
   * Why the state is `failed`.
   * @type {PjsError | undefined}
   */
  error;
  /** The frames applied, and the bytes received (after decompression). */
  progress = { frames: 0, bytes: 0 };
  /**
   * The document when the stream has ended. Rejects with a `PjsError` if any of it failed.
   * @type {Promise<Done>}
   */
  done;

  #source;
  #options;
  #isRepeatable;
  #priority;
  #receiver = new Receiver();
  /** @type {Set<() => void>} */
  #listeners = new Set();
  /** @type {PjsError | undefined} */
  #closed;
  /** @type {(reason: PjsError) => void} Ends whatever the load is waiting for. */
  #interrupt = ignore;

  /**
   * @param {Source} source
   * @param {ReadOptions} options
   * @param {() => boolean} repeatable Whether the source can be opened again without sending a body twice.
   */
  constructor(source, options, repeatable) {
    const limits = { idleTimeout: 45_000, retries: 3, retryDelay: 500, maxBytes: 2 ** 29 };
    for (const name of /** @type {(keyof limits)[]} */ (Object.keys(limits))) {
      const value = (limits[name] = options[name] ?? limits[name]);
      if (!(value >= 0 && value < 2 ** 31)) throw TypeError(`${name} is ${value}, not 0 to 2^31-1`);
    }
    this.#source = source;
    this.#options = { ...options, ...limits };
    this.#isRepeatable = () => options.retries || repeatable();
    this.#priority = options.priority;
    (this.done = this.#run()).catch(ignore);
  }

  /**
   * All that has arrived, as a snapshot that will not change; `undefined` before the skeleton.
   * @returns {DeepPartial<T> | undefined}
   */
  get value() {
    return this.#receiver.tree.snapshot('');
  }

  /**
   * A snapshot of the value at a pointer. It is the same object for as long as nothing in it changes.
   * @template {string} P
   * @param {P} pointer
   * @returns {DeepPartial<At<T, P>> | undefined}
   */
  get(pointer) {
    return this.#receiver.tree.snapshot(pointer);
  }

  /**
   * Tells what is empty or missing from what is still to come.
   * @param {string} pointer
   * @returns {Status}
   */
  status(pointer) {
    return this.failure(pointer) ? 'failed' : this.#receiver.status(pointer);
  }

  /**
   * Why the status of a place is `failed`.
   * @param {string} pointer
   */
  failure(pointer) {
    const status = this.#receiver.status(pointer);
    const ended = status === 'loading' ? this.error : undefined;
    return this.#receiver.failure(pointer, status === 'final' || !!ended) ?? ended;
  }

  /**
   * The length that an array will have, if the skeleton announced it or the array is final.
   * @param {string} pointer
   */
  length(pointer) {
    return this.#receiver.length(pointer);
  }

  /**
   * The value at a pointer once it is final, or `undefined` once it is known to be absent.
   * @template {string} P
   * @param {P} pointer
   * @returns {Promise<At<T, P>>}
   */
  async when(pointer) {
    while (this.status(pointer) === 'loading') {
      if (this.state === 'partial') throw new PjsError('partial', `"${pointer}" has not arrived: call more()`);
      await this.#change();
    }
    if (this.failure(pointer)) throw this.failure(pointer);
    return this.#receiver.tree.snapshot(pointer);
  }

  /**
   * Calls a listener after each batch of frames, and when the state changes.
   * @param {() => void} listener
   * @returns {() => void} Unsubscribes.
   */
  subscribe(listener) {
    // In a microtask of its own, a listener that throws is reported as uncaught and harms no other.
    const call = () => queueMicrotask(() => this.#listeners.has(call) && listener());
    this.#listeners.add(call);
    return () => void this.#listeners.delete(call);
  }

  /**
   * Gives the newest snapshot whenever there is one, so a slow loop skips some but never the last.
   * @returns {AsyncGenerator<DeepPartial<T>, void>}
   */
  async *[Symbol.asyncIterator]() {
    for (let given; ;) {
      if (given !== this.value) yield (given = /** @type {DeepPartial<T>} */ (this.value));
      else if (this.error) throw this.error;
      else if (this.state === 'loading') await this.#change();
      else return;
    }
  }

  /**
   * Fetches what a minimum priority left out, or tries again after a failure. It returns the new `done`.
   * @template {Priority | undefined} [P=undefined]
   * @param {P} [priority] A lower minimum. Without it, all the rest.
   * @returns {Promise<P extends undefined ? T : DeepPartial<T>>}
   */
  more(priority) {
    this.#priority = priority ?? 0;
    if (this.state === 'partial' || this.error) (this.done = this.#run()).catch(ignore);
    return /** @type {Promise<any>} */ (this.done);
  }

  /**
   * Stops for good. What has arrived stays readable.
   * @param {unknown} [reason]
   */
  close(reason = 'close()') {
    this.#interrupt((this.#closed ??= wrap('aborted', 'aborted', reason)));
    if (this.state === 'partial') this.#enter('failed', this.#closed);
  }

  /**
   * @param {LiveDocument['state']} state
   * @param {PjsError} [error]
   */
  #enter(state, error) {
    this.state = state;
    this.error = error;
    this.#listeners.forEach((call) => call());
  }

  /** @returns {Promise<void>} */
  #change() {
    return new Promise((resolve) => {
      const call = () => this.#listeners.delete(call) && resolve();
      this.#listeners.add(call);
    });
  }

  /**
   * Waits for work, but no longer than until `close()`, even if the work ignores its signal.
   * @template R
   * @param {Promise<R>} work
   * @param {number} [timeout] After which it fails. 0 is none.
   * @returns {Promise<R>}
   */
  #wait(work, timeout) {
    /** @type {any} */
    let timer;
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      if (this.#closed) reject(this.#closed);
      if (timeout) timer = setTimeout(() => reject(new PjsError('timeout', `no data for ${timeout} ms`)), timeout);
      work.then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /**
   * Makes attempts until the stream ends.
   * @returns {Promise<any>}
   */
  async #run() {
    const { signal, retries, retryDelay } = this.#options;
    const abort = () => this.close(signal?.reason);
    /** @type {any} */
    let timer;
    this.#enter('loading');
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      let state;
      for (let failures = 0, furthest = -1; !state; failures++) {
        const priority = this.#priority;
        state = await this.#attempt(priority).catch((/** @type {unknown} */ thrown) => {
          const error = wrap('protocol', 'the answer is not JSON', thrown);
          const { applied, id } = this.#receiver;
          // Only a frame beyond all earlier ones resets the retry count, so repeated restarts eventually fail.
          if (applied > furthest) [failures, furthest] = [0, applied];
          // Random jitter, so that the clients of a restarted server do not all return at once.
          const backOff = Math.min(retryDelay * 2 ** failures, MAX_RETRY_DELAY) * (1 - Math.random() / 2);
          const wait = Math.max(backOff, (error.retryAfter ?? 0) * 1000);
          const mayResume = this.#isRepeatable() && (applied < 0 || id);
          if (!mayResume || !isRetryable(error) || failures >= retries || wait > MAX_RETRY_DELAY) throw error;
          return this.#wait(new Promise((resolve) => (timer = setTimeout(resolve, wait))));
        });
        // `more()` was called meanwhile.
        if (state === 'partial' && priority !== this.#priority) state = undefined;
      }
      if (this.#receiver.failures[0]) throw this.#receiver.failures[0];
      this.#enter(state);
      return this.value;
    } catch (error) {
      this.#enter('failed', /** @type {PjsError} */ (error));
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  /**
   * Reads one response.
   * @param {Priority | undefined} priority
   * @returns {Promise<'partial' | 'complete'>}
   */
  async #attempt(priority) {
    if (this.#closed) throw this.#closed;
    const { idleTimeout, maxBytes, onFrame, parse = JSON.parse } = this.#options;
    const connection = new AbortController();
    let { frames, bytes } = this.progress;
    const batches = this.#source({
      after: this.#receiver.resume(),
      priority,
      parse,
      signal: connection.signal,
      count: (added) => {
        this.progress = { frames, bytes: (bytes += added) };
        if (bytes > maxBytes) throw new PjsError('limit', `the answer is over maxBytes (${maxBytes})`);
      },
    });
    try {
      for (let batch; (batch = (await this.#wait(batches.next(), idleTimeout)).value); this.#enter('loading')) {
        for (const frame of batch) {
          if (this.#closed) throw this.#closed;
          if (frame?.type === 'skeleton') this.#receiver = new Receiver();
          const error = this.#receiver.apply(frame);
          this.progress = { frames: ++frames, bytes };
          try {
            const busy = onFrame?.(frame);
            if (busy instanceof Promise) {
              this.#enter('loading');
              await this.#wait(busy);
            }
          } catch (cause) {
            throw wrap('aborted', 'onFrame', cause);
          }
          if (error) throw error;
          if (frame.type === 'complete') {
            // Reading to the end of the response lets its connection be used again.
            await this.#wait(batches.next(), 100).catch(ignore);
            return frame.partial ? 'partial' : 'complete';
          }
        }
      }
      throw new PjsError('truncated', `no "complete" after ${frames} frames`);
    } finally {
      connection.abort();
    }
  }
}
