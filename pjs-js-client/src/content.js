import { imported, wrap } from './error.js';
import { errorOf, Receiver } from './receiver.js';

/** @import { Frame, ReadOptions, Saved } from './types.js' */
/** @import { Update } from './update.js' */

/** @type {typeof import('./update.js')} What replaces a version. Most pages never do, so it is imported on demand. */
let updates;

/**
 * What a document shows, and the whole load or the update that will replace it (protocol rules U2 to U4, and U7).
 */
export class Content {
  /** The whole load that is arriving. It is empty between loads. */
  incoming = new Receiver();
  shown = this.incoming;
  /**
   * The last whole version.
   * @type {Saved | undefined}
   */
  held;
  /**
   * With `rows`, the number of rows in all.
   * @type {number | undefined}
   */
  total;
  /** Whether a load that starts over stays out of sight until it has come as far as the one on show. */
  keepsShown = false;
  /** @type {Update | undefined} */
  #update;
  #showsSections = false;
  /** After an update that does not apply, only a whole load can help. */
  #isBaseSuspect = false;
  #sections;

  /** @param {ReadOptions} options */
  constructor({ from, sections }) {
    this.#sections = sections;
    if (from?.value !== undefined) this.#hold(from.value, from);
  }

  /** Whether the next frame must wait for `importUpdates()`. */
  get needsUpdates() {
    return this.held && !updates;
  }

  async importUpdates() {
    updates = await imported(import('./update.js'));
  }

  /** Prepares for a new response, and says where it should begin. */
  resume() {
    this.#update = undefined;
    return { after: this.incoming.resume(), since: (!this.#isBaseSuspect && this.held?.version) || '0' };
  }

  /**
   * @param {Frame} frame
   * @returns {import('./error.js').PjsError | undefined} The error, if the frame ends the stream with one.
   */
  apply(frame) {
    if (frame?.type === 'error' && frame.path === undefined) return errorOf(frame);
    try {
      if (frame?.type === 'skeleton') {
        this.incoming = new Receiver();
        this.#update = undefined;
      } else if (this.held && frame?.seq === 0 && !this.#update) {
        // After an update that broke off, sections would go back to the base, so none are shown.
        this.#showsSections = !!this.#sections && this.shown.tree.data === this.held.value;
        this.#update = new updates.Update(this.held);
      }
      if (this.#update) this.#applyToUpdate(frame, this.#update);
      else this.#applyToLoad(frame);
    } catch (cause) {
      // The frame may be half applied, so only a new skeleton can follow.
      this.incoming.id = undefined;
      this.#isBaseSuspect = true;
      throw wrap('protocol', `bad frame ${frame?.seq}`, cause);
    }
  }

  /** @param {Frame} frame */
  #applyToLoad(frame) {
    const { incoming } = this;
    const isEnd = frame?.type === 'complete';
    incoming.apply(frame);
    if (isEnd && !frame.partial && !incoming.failures.length) {
      const value = incoming.tree.snapshot('');
      this.#hold(this.held ? updates.reuse(this.shown.tree.data, value) : value, frame);
    } else if (!this.held) {
      if (isEnd || !this.keepsShown || incoming.applied >= this.shown.applied) this.shown = incoming;
      if ('total' in frame) this.total = frame.total;
    }
  }

  /**
   * @param {any} frame
   * @param {Update} update
   */
  #applyToUpdate(frame, update) {
    update.apply(frame);
    if (frame.type === 'complete') this.#hold(update.tree.snapshot(''), frame);
    else if (this.#showsSections && !frame.more) this.shown = Receiver.of(update.tree.snapshot(''));
  }

  /**
   * @param {unknown} value
   * @param {{ version?: string, total?: number }} about
   */
  #hold(value, { version, total }) {
    this.held = { version, total, value };
    this.total = total;
    this.shown = Receiver.of(value);
    this.incoming = new Receiver();
    this.#update = undefined;
    this.#isBaseSuspect = false;
  }
}
