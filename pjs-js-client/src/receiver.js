import { expect, PjsError } from './error.js';
import { childOf, contains, indexOf, isContainer, isObject, tokensOf } from './pointer.js';
import { Tree } from './tree.js';

/** @import { Failure, Frame, Patch, Status } from './types.js' */

const MAX_FAILURES = 10_000;

/** @param {Failure} frame */
export const errorOf = ({ code, path, message }) =>
  new PjsError('server', `${path ?? 'the stream'} failed (${code}): ${message}`, { code, path });

/** Applies the frames of one whole load, checks them against the protocol, and knows what is final. */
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
  /** The containers that `pending` has called whole. Nothing is merged into them, so they stay the same objects. */
  #whole = new Set();
  /**
   * Patches and their `pending` bits, by path. They are read only once the status of a place below it is asked for.
   * @type {Record<string, [Patch, string][]>}
   */
  #unread = {};
  /** @type {Record<string, number>} */
  #lengths = {};

  /**
   * A receiver that holds a finished document.
   * @param {unknown} value
   */
  static of(value) {
    const receiver = new Receiver();
    receiver.tree = new Tree(value);
    receiver.#done.add('');
    return receiver;
  }

  /** Prepares for a retry, and returns the `after` position to resume from (protocol rule R3). */
  resume() {
    this.#expected = this.applied + 1;
    return this.id && `${this.id}:${this.applied}`;
  }

  /**
   * Applies a frame. Only the first may be a skeleton.
   * @param {Frame} frame
   */
  apply(frame) {
    expect(/^(skeleton|patch|error|complete)$/.test(frame?.type), 'unknown "type"');
    expect(this.#expected || frame.type === 'skeleton', 'expected a skeleton');
    expect(frame.seq === this.#expected, `expected seq ${this.#expected}`);
    this.#expected++;
    if (frame.type === 'error') {
      expect(this.failures.push(errorOf(frame)) <= MAX_FAILURES, `over ${MAX_FAILURES} parts failed`);
    } else if (frame.type === 'complete') {
      if (!frame.partial && !this.failures.length) this.#finish();
    } else {
      expect('data' in frame, 'no plain "data"');
      if (frame.type === 'skeleton') {
        expect(frame.v === 1, 'unknown "v"');
        this.tree = new Tree(frame.data);
        this.id = frame.id;
        this.#lengths = frame.lengths ?? {};
      } else {
        this.tree.patch(frame.path, frame.data, frame.at ?? 0, this.#open.has(frame.path));
        if (frame.pending !== undefined) (this.#unread[frame.path] ??= []).push([frame, atob(frame.pending)]);
      }
      for (const path of frame.open ?? []) this.#open.add(path);
      for (const path of frame.done ?? []) {
        this.#done.add(path);
        this.#open.delete(path);
      }
      this.applied = frame.seq;
    }
  }

  #finish() {
    for (const [path, length] of Object.entries(this.#lengths)) {
      expect(this.tree.peek(path)?.length === length, `expected length ${length} at "${path}"`);
    }
    this.#done.add('');
  }

  /**
   * Notes which containers a patch has made whole (protocol rule D5).
   * @param {Patch} patch
   * @param {string} bits One for each container inside its data, depth first. 1 means that more will come.
   */
  #markWhole({ path, data, at = 0 }, bits) {
    let bit = 0;
    /** @type {(sent: any, held: any, offset: number) => boolean} Whether the walk can go on. */
    const visit = (sent, held, offset) =>
      Object.keys(sent).every((key) => {
        const child = sent[key];
        if (!isContainer(child)) return true;
        // The option `parse` has made this, of what may or may not have had a bit.
        if (!Array.isArray(child) && !isObject(child)) return false;
        const heldChild = held[Array.isArray(sent) ? offset + Number(key) : key];
        const isPending = (bits.charCodeAt(bit >> 3) >> (bit++ & 7)) & 1;
        return isPending ? visit(child, heldChild, 0) : this.#whole.add(heldChild);
      });
    if (isContainer(data)) visit(data, this.tree.peek(path), at);
  }

  /**
   * The status of the value at a pointer (protocol rules D1, D2 and D5), ignoring failures.
   * @param {string} pointer
   * @returns {Status}
   */
  status(pointer) {
    const tokens = tokensOf(pointer);
    let value = this.tree.data;
    if (value === undefined) return this.#done.has('') ? 'absent' : 'loading';
    let path = '';
    let final = false;
    for (let depth = 0; ; depth++) {
      final ||= this.#done.has(path) || this.#whole.has(value) || !(isContainer(value) || this.#open.has(path));
      const token = tokens[depth];
      if (token === undefined) return final ? 'final' : 'loading';
      for (const [patch, bits] of this.#unread[path]?.splice(0) ?? []) this.#markWhole(patch, bits);
      const mayCome = Array.isArray(value) ? indexOf(token) < (this.#lengths[path] ?? Infinity) : isContainer(value);
      value = childOf(value, token);
      if (value === undefined) return final || !mayCome ? 'absent' : 'loading';
      path += `/${token}`;
    }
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
