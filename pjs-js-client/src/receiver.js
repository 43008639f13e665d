import { expect, PjsError, wrap } from './error.js';
import { childOf, contains, isContainer, tokensOf } from './pointer.js';
import { Tree } from './tree.js';

/** @import { Frame, Status } from './types.js' */

/** Applies the frames of one document, checks them against the protocol, and knows what is final. */
export class Receiver {
  tree = new Tree();
  /**
   * The parts that failed (protocol rule F4).
   * @type {PjsError[]}
   */
  failures = [];
  /**
   * The stream's id, if it can be resumed.
   * @type {string | undefined}
   */
  id;
  /** The `seq` of the last skeleton or patch. */
  applied = -1;
  #expected = 0;
  #done = new Set();
  #open = new Set();
  /** @type {Record<string, number>} */
  #lengths = {};

  /** Prepares for a retry, and returns the `after` position to resume from (protocol rule R3). */
  resume() {
    this.#expected = this.applied + 1;
    return this.id && `${this.id}:${this.applied}`;
  }

  /**
   * Applies a frame. Only the first may be a skeleton.
   * @param {Frame} frame
   * @returns {PjsError | undefined} The error, if the frame ends the stream with one.
   */
  apply(frame) {
    try {
      expect(/^(skeleton|patch|error|complete)$/.test(frame?.type), 'unknown "type"');
      if (frame.type === 'error') {
        const { code, path, message } = frame;
        const error = new PjsError('server', `${path ?? 'the stream'} failed (${code}): ${message}`, { code, path });
        if (path === undefined) return error;
        expect(this.failures.push(error) <= 1e4, 'over 10000 parts failed');
      }
      expect(this.#expected || frame.type === 'skeleton', 'expected a skeleton');
      expect(frame.seq === this.#expected, `expected seq ${this.#expected}`);
      this.#expected++;
      if (frame.type === 'complete') {
        if (!frame.partial && !this.failures.length) this.#finish();
      } else if (frame.type !== 'error') {
        expect('data' in frame, 'no plain "data"');
        if (frame.type === 'skeleton') {
          expect(frame.v === 1, 'unknown "v"');
          this.tree = new Tree(frame.data);
          this.id = frame.id;
          this.#lengths = frame.lengths ?? {};
        } else {
          this.tree.patch(frame.path, frame.data, frame.at ?? 0, this.#open.has(frame.path));
        }
        frame.open?.forEach((path) => this.#open.add(path));
        frame.done?.forEach((path) => this.#done.add(path) && this.#open.delete(path));
        this.applied = frame.seq;
      }
    } catch (cause) {
      // The frame may be half applied, so only a new skeleton can follow.
      this.id = undefined;
      throw wrap('protocol', `bad frame ${frame?.seq}`, cause);
    }
  }

  #finish() {
    for (const [path, length] of Object.entries(this.#lengths)) {
      expect(this.tree.peek(path)?.length === length, `expected length ${length} at "${path}"`);
    }
    this.#done.add('');
  }

  /**
   * The status of the value at a pointer (protocol rules D1 and D2), ignoring failures.
   * @param {string} pointer
   * @returns {Status}
   */
  status(pointer) {
    const tokens = tokensOf(pointer);
    let value = this.tree.peek('');
    let path = '';
    let final = false;
    for (let depth = 0; value !== undefined; depth++) {
      final ||= this.#done.has(path) || !(isContainer(value) || this.#open.has(path));
      const token = tokens[depth];
      if (token === undefined) return final ? 'final' : 'loading';
      const mayCome = Array.isArray(value)
        ? /^(0|[1-9]\d*)$/.test(token) && !(+token >= this.#lengths[path])
        : isContainer(value);
      value = childOf(value, token);
      if (value === undefined && (final || !mayCome)) return 'absent';
      path += `/${token}`;
    }
    return 'loading';
  }

  /**
   * The error of a failed part at or above a place.
   * @param {string} pointer
   * @param {boolean} orInside Whether one inside it counts too.
   */
  failure(pointer, orInside) {
    return this.failures.find(({ path = '' }) => contains(path, pointer) || (orInside && contains(pointer, path)));
  }

  /**
   * @param {string} pointer
   * @returns {number | undefined}
   */
  length(pointer) {
    const value = this.tree.peek(pointer);
    return Array.isArray(value) && this.status(pointer) === 'final' ? value.length : this.#lengths[pointer];
  }
}
