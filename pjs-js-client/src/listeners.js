/** Those who are told when a document changes. */
export class Listeners {
  /** @type {Set<() => void>} */
  #subscribers = new Set();
  /** @type {(() => void)[]} */
  #waiters = [];
  #lastCall = 0;
  /** @type {any} */
  #timer;

  /**
   * @param {() => void} subscriber
   * @returns {() => void} Unsubscribes.
   */
  subscribe(subscriber) {
    // In a microtask of its own, a subscriber that throws is reported as uncaught and harms no other.
    const call = () => queueMicrotask(() => this.#subscribers.has(call) && subscriber());
    this.#subscribers.add(call);
    return () => void this.#subscribers.delete(call);
  }

  /**
   * Resolves at the next change, which is never put off as the call of a subscriber may be.
   * @returns {Promise<void>}
   */
  nextChange() {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  /** Makes the waiters look again. */
  wake() {
    for (const resolve of this.#waiters.splice(0)) resolve();
  }

  /** @param {number} interval The least milliseconds between the last call of the subscribers and this one. */
  notify(interval) {
    const left = this.#lastCall + interval - performance.now();
    this.wake();
    clearTimeout(this.#timer);
    if (interval && left > 0) {
      this.#timer = setTimeout(() => this.notify(0), left);
    } else {
      this.#lastCall = performance.now();
      this.#subscribers.forEach((call) => call());
    }
  }
}
