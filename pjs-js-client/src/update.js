import { applyEdit } from './edit.js';
import { expect } from './error.js';
import { Tree } from './tree.js';

export { reuse } from './reuse.js';

/** @import { Saved } from './types.js' */

/** Applies the frames of one update (protocol rules U2 and U3). The base is left as it is. */
export class Update {
  #base;
  #expected = 0;

  /** @param {Saved} base */
  constructor(base) {
    this.#base = base.version;
    this.tree = new Tree(base.value);
  }

  /** @param {any} frame */
  apply(frame) {
    const { tree } = this;
    expect(frame?.seq === this.#expected, `expected seq ${this.#expected}`);
    expect(frame.seq || (frame.base && frame.base === this.#base), 'its "base" is not the version held (U2)');
    this.#expected++;
    if (frame.type === 'complete') {
      expect(typeof frame.version === 'string' && !frame.partial, 'no "version"');
    } else {
      expect(frame.type === 'edit' && 'edit' in frame, 'no plain "edit"');
      tree.change(frame.path, (value) => applyEdit(tree.drafts, value, frame.edit));
    }
  }
}
