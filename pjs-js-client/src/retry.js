/** @import { PjsError } from './error.js' */

const MAX_RETRY_DELAY = 30_000;
/** Timers fire at once beyond this. */
export const MAX_TIMEOUT = 2 ** 31 - 1;

/** Decides whether a failed attempt is followed by another, and after how long. */
export class RetryPolicy {
  #failures = 0;
  #furthest = -1;
  #hadVersion = false;
  #retries;
  #retryDelay;
  #isWatch;

  /** @param {{ retries: number, retryDelay: number, watch?: boolean }} options */
  constructor({ retries, retryDelay, watch }) {
    this.#retries = retries;
    this.#retryDelay = retryDelay;
    this.#isWatch = watch;
  }

  /** Notes that a watch has had a version, so the server accepts it and the next failure is a first one. */
  reset() {
    this.#failures = 0;
    this.#furthest = -1;
    this.#hadVersion = true;
  }

  /**
   * @param {PjsError} error
   * @param {number} applied The `seq` that the load has reached.
   * @returns {number | undefined} Milliseconds to wait, or `undefined` to give up.
   */
  delayAfter({ kind, status, code, retryAfter = 0 }, applied) {
    // Only a frame beyond all earlier ones resets the count, so repeated restarts eventually fail.
    if (applied > this.#furthest) {
      this.#failures = 0;
      this.#furthest = applied;
    }
    const isLost = /network|timeout|truncated/.test(kind);
    const transient = this.#isWatch ? /^(408|429|50[0234]|unavailable|rate_limited|internal)$/ : /^(429|50[234])$/;
    // A server ends a watch from time to time. If it is for good, the next request is refused.
    const wasEnded = kind === 'server' && this.#hadVersion;
    const isOffline = isLost && globalThis.navigator?.onLine === false;
    const failures = this.#failures++;
    this.#hadVersion = false;
    if (!(isLost || wasEnded || code === 'unavailable' || transient.test(`${status ?? code}`))) return undefined;
    if (failures >= this.#retries && !(isOffline && this.#retries)) return undefined;
    if (retryAfter * 1000 > (this.#isWatch ? MAX_TIMEOUT : MAX_RETRY_DELAY)) return undefined;
    // Random jitter, so that the clients of a restarted server do not all return at once.
    const backOff = Math.min(this.#retryDelay * 2 ** Math.min(failures, 30), MAX_RETRY_DELAY) * (1 - Math.random() / 2);
    return Math.max(backOff, retryAfter * 1000);
  }

  /**
   * Waits before the next attempt. When the network comes back, the wait ends and the count starts again.
   * @param {number} delay
   * @param {AbortSignal} signal Fires when the wait is no longer needed.
   * @returns {Promise<void>}
   */
  wait(delay, signal) {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, delay);
      const onOnline = () => {
        this.#failures = 0;
        resolve();
      };
      signal.addEventListener('abort', () => clearTimeout(timer));
      globalThis.addEventListener?.('online', onOnline, { signal });
    });
  }
}
