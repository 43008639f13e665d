import { Content } from './content.js';
import { ignore, PjsError, wrap } from './error.js';
import { Receiver } from './receiver.js';
import { RetryPolicy } from './retry.js';
import { shouldYield, yieldToPage } from './scheduler.js';

/** @import { Settings } from './options.js' */
/** @import { Frame, Priority, Source, State } from './types.js' */

/** Ends an attempt without counting as a failure. */
const RESTART = Symbol();
/** Milliseconds to wait for the end of a response whose stream has ended. */
const DRAIN_TIMEOUT = 100;

/** Reads a source into a `Content`: it makes the requests, resumes them, and keeps a watch connected. */
export class Loader {
  /** @type {State} */
  state = 'loading';
  /** @type {PjsError | undefined} */
  error;
  progress = { frames: 0, bytes: 0 };
  /** @type {Promise<any>} Settles when the state next leaves `loading`. */
  done = Promise.resolve();
  watching = false;
  /** @type {PjsError | undefined} */
  closed;

  #source;
  #settings;
  #mayRepeat;
  #onChange;
  #priority;
  /** Whether the server leaves something out unless it is told not to. The URL may ask for that too. */
  #hasMinimum;
  #versioned;
  #isRunning = false;
  #isPaused = false;
  /** `progress.bytes` at the last whole version, since `maxBytes` holds for each. */
  #bytesBefore = 0;
  /** @type {((error?: PjsError) => void) | undefined} Settles `done`. */
  #settle;
  /** @type {unknown} Why the running attempt must end. */
  #interruption;
  /** @type {(reason: unknown) => void} Ends whatever the attempt is waiting for. */
  #stopWaiting = ignore;
  #onAbort = () => this.close(this.#settings.signal?.reason);

  /**
   * @param {Source} source
   * @param {Settings} settings
   * @param {() => boolean} mayRepeat Whether a request may be sent again unasked.
   * @param {() => void} onChange Called after each batch of frames, and when the state changes.
   */
  constructor(source, settings, mayRepeat, onChange) {
    this.#source = source;
    this.#settings = settings;
    this.#mayRepeat = mayRepeat;
    this.#onChange = onChange;
    this.#priority = settings.priority;
    this.#hasMinimum = settings.priority !== undefined;
    this.#versioned = settings.versioned;
    this.content = new Content(settings);
    this.stale = !!this.content.held;
  }

  /** Makes a new request now, in place of one that is running. */
  start() {
    const { signal, watch } = this.#settings;
    if (!this.#settle) {
      this.done = new Promise((resolve, reject) => {
        this.#settle = (error) => (error ? reject(error) : resolve(this.content.shown.tree.snapshot('')));
      });
      this.done.catch(ignore);
    }
    this.state = 'loading';
    this.error = undefined;
    this.watching = !!watch;
    this.#isPaused = false;
    if (this.#isRunning) this.#interrupt(RESTART);
    else this.#run();
    if (signal?.aborted) this.#onAbort();
    signal?.addEventListener('abort', this.#onAbort);
    this.#onChange();
    return this.done;
  }

  /** Loads the content anew, because the server no longer has that of the running load. */
  startOver() {
    this.content.incoming = new Receiver();
    this.stale = true;
    this.start();
  }

  /** @param {Priority} priority */
  more(priority) {
    this.#priority = priority;
    return this.state === 'partial' || this.error ? this.start() : this.done;
  }

  refresh() {
    this.#versioned = true;
    this.#priority = undefined;
    return this.start();
  }

  pause() {
    this.#isPaused = true;
    this.stale ||= this.watching;
    this.#interrupt(RESTART);
    this.#onChange();
  }

  resume() {
    if (!this.#isPaused) return;
    this.#isPaused = false;
    if (!this.#isRunning && (this.state === 'loading' || this.watching)) this.#run();
  }

  /** @param {unknown} reason */
  close(reason) {
    this.closed ??= wrap('aborted', 'aborted', reason);
    this.#interrupt(this.closed);
    if (!this.#isRunning && (this.#settle || this.watching || this.state === 'partial')) this.#fail(this.closed);
    this.stale ||= this.watching;
    this.watching = false;
  }

  /** Makes attempts until the stream ends. */
  async #run() {
    const policy = new RetryPolicy(this.#settings);
    /** @type {number | undefined} */
    let delay;
    this.#isRunning = true;
    while (!this.#isPaused || this.closed) {
      const connection = new AbortController();
      /** @type {unknown} */
      let failure;
      this.#interruption = this.closed;
      try {
        if (delay !== undefined) await this.#wait(policy.wait(delay, connection.signal));
        delay = undefined;
        const priority = this.#versioned || !(this.#priority || this.#hasMinimum) ? undefined : this.#priority;
        const isPartial = await this.#attempt(priority, connection.signal, policy);
        if (isPartial) this.#throwIfInterrupted();
        this.#hasMinimum ||= isPartial;
        // Otherwise `more()` has asked for more than this attempt did.
        if (!isPartial || this.#versioned || priority === this.#priority || this.content.incoming.failures[0]) {
          return this.#stop(isPartial ? 'partial' : 'complete', this.content.incoming.failures[0]);
        }
      } catch (thrown) {
        failure = thrown;
        delay = undefined;
        if (thrown === RESTART) continue;
        const error = wrap('protocol', 'the answer is not JSON', thrown);
        const { applied, id } = this.content.incoming;
        // Without an id the load would start over, which is unseen only behind a whole version.
        const mayResume = applied < 0 || id || this.watching || this.content.held;
        if (mayResume && this.#mayRepeat()) delay = policy.delayAfter(error, applied);
        if (delay === undefined) return this.#fail(error);
        this.stale ||= this.watching;
        if (this.stale) this.#onChange();
      } finally {
        connection.abort(failure);
      }
    }
    this.#isRunning = false;
  }

  /**
   * Reads one response. That of a watch ends only by failing.
   * @param {Priority | undefined} priority
   * @param {AbortSignal} signal
   * @param {RetryPolicy} policy
   * @returns {Promise<boolean>} Whether the stream ended `partial`.
   */
  async #attempt(priority, signal, policy) {
    const { idleTimeout, watch, at, rows, of, parse = JSON.parse } = this.#settings;
    // A document that is paused or closed at once makes no request.
    await undefined;
    this.#throwIfInterrupted();
    if (this.#versioned) this.content.importUpdates().catch(ignore);
    const { after, since } = this.content.resume();
    const batches = this.#source({
      query: {
        priority,
        after,
        ...(this.#versioned && { since }),
        ...(watch && { watch }),
        at,
        rows: rows?.join(':'),
        of,
      },
      parse,
      signal,
      idleTimeout,
      count: (bytes) => this.#count(bytes),
    });
    for (;;) {
      const { value: batch } = await this.#wait(batches.next(), idleTimeout);
      if (!batch) throw new PjsError('truncated', `no "complete" after ${this.progress.frames} frames`);
      for (const frame of batch) {
        if (this.content.needsUpdates) await this.#wait(this.content.importUpdates(), idleTimeout);
        this.#throwIfInterrupted();
        const error = this.content.apply(frame);
        this.progress = { frames: this.progress.frames + 1, bytes: this.progress.bytes };
        const busy = this.#report(frame);
        if (busy) await busy;
        if (error) throw error;
        if (frame.type === 'complete') {
          if (!frame.partial) this.#bytesBefore = this.progress.bytes;
          if (!watch) {
            // Reading to the end of the response lets its connection be used again.
            await this.#wait(batches.next(), DRAIN_TIMEOUT).catch(ignore);
            return !!frame.partial;
          }
          this.#throwIfInterrupted();
          if (frame.version) policy.reset();
          this.#enter(frame.partial ? 'partial' : 'complete', this.content.incoming.failures[0]);
        }
        if (shouldYield(/** @type {{ priority?: number }} */ (frame).priority)) {
          this.#onChange();
          await this.#wait(yieldToPage());
        }
      }
      this.#onChange();
    }
  }

  /** @param {number} added */
  #count(added) {
    const { maxBytes } = this.#settings;
    const bytes = this.progress.bytes + added;
    this.progress = { frames: this.progress.frames, bytes };
    if (bytes - this.#bytesBefore > maxBytes) throw new PjsError('limit', `the answer is over maxBytes (${maxBytes})`);
  }

  /**
   * Shows a frame to `onFrame`.
   * @param {Frame} frame
   * @returns {Promise<unknown> | undefined} What holds back the next frame.
   */
  #report(frame) {
    const { onFrame } = this.#settings;
    /** @type {(cause: unknown) => never} */
    const fail = (cause) => {
      throw wrap('aborted', 'onFrame', cause);
    };
    /** @type {any} */
    let result;
    try {
      result = onFrame?.(frame);
    } catch (cause) {
      fail(cause);
    }
    if (typeof result?.then !== 'function') return undefined;
    this.#onChange();
    return this.#wait(Promise.resolve(result).catch(fail));
  }

  /**
   * Waits for work, but no longer than until an interruption, even if the work ignores its signal.
   * @template R
   * @param {Promise<R>} work
   * @param {number} [timeout] After which it fails. 0 is none.
   * @returns {Promise<R>}
   */
  #wait(work, timeout) {
    /** @type {any} */
    let timer;
    return new Promise((resolve, reject) => {
      this.#stopWaiting = reject;
      if (this.#interruption) reject(this.#interruption);
      if (timeout) timer = setTimeout(() => reject(new PjsError('timeout', `no data for ${timeout} ms`)), timeout);
      work.then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /** @param {unknown} reason */
  #interrupt(reason) {
    this.#interruption = this.closed ?? reason;
    this.#stopWaiting(this.#interruption);
  }

  #throwIfInterrupted() {
    if (this.#interruption) throw this.#interruption;
  }

  /** @param {PjsError} error */
  #fail(error) {
    // Closing is how a watch ends, and no failure once it has a version.
    if (error === this.closed && this.state === 'complete') this.#stop('complete');
    else this.#stop('failed', error);
    this.stale ||= !!this.content.held;
  }

  /**
   * @param {State} state
   * @param {PjsError} [error]
   */
  #stop(state, error) {
    this.#isRunning = false;
    this.watching = false;
    // A partial document is still waiting for the rest, so its signal still closes it.
    if (error || state !== 'partial') this.#settings.signal?.removeEventListener('abort', this.#onAbort);
    this.#enter(state, error);
  }

  /**
   * @param {State} state
   * @param {PjsError} [error] Makes the state `failed`.
   */
  #enter(state, error) {
    this.state = error ? 'failed' : state;
    this.error = error;
    if (state !== 'failed') this.stale = state === 'partial' && !!this.content.held;
    this.#onChange();
    this.#settle?.(error);
    this.#settle = undefined;
  }
}
