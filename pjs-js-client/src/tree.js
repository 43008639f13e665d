import { Drafts } from './drafts.js';
import { expect } from './error.js';
import { merge } from './merge.js';
import { childOf, nameOf, tokensOf } from './pointer.js';

/**
 * A document as plain values.
 *
 * It copies on write. A container is copied the first time that it changes after a snapshot, and that draft is then
 * changed in place until the next snapshot. So no frame and no snapshot is ever changed, and a load that nobody looks
 * at copies each container once.
 */
export class Tree {
  drafts = new Drafts();
  /**
   * The drafts above the last change, each after its pointer, so that the next change need not walk down from
   * the root.
   * @type {[string, any][]}
   */
  #ancestors = [];

  /** @param {unknown} [root] */
  constructor(root) {
    this.data = root;
  }

  /**
   * The value at a pointer, not to be kept: it may be a draft that later changes.
   * @param {string} pointer
   * @returns {any}
   */
  peek(pointer) {
    return tokensOf(pointer).reduce(childOf, this.data);
  }

  /**
   * The value at a pointer, which will never change.
   * @param {string} pointer
   */
  snapshot(pointer) {
    const value = this.peek(pointer);
    if (this.drafts.has(value)) {
      this.drafts.clear();
      this.#ancestors = [];
    }
    return value;
  }

  /**
   * Applies a patch (protocol rules M1 to M4).
   * @param {string} path
   * @param {unknown} data
   * @param {number} at
   * @param {boolean} appends Whether `path` is an open string.
   */
  patch(path, data, at, appends) {
    this.change(path, (current) =>
      appends && typeof data === 'string' ? current + data : merge(this.drafts, current, data, at),
    );
  }

  /**
   * Replaces the value at a path, and makes drafts of the containers above it.
   * @param {string} path
   * @param {(current: any) => unknown} replace
   */
  change(path, replace) {
    let known = this.#ancestors.pop();
    while (known && !path.startsWith(`${known[0]}/`)) known = this.#ancestors.pop();
    let [above, value] = known ?? ['', this.data];
    const tokens = tokensOf(path.slice(above.length));
    const current = tokens.reduce(childOf, value);
    expect(current !== undefined, `"${path}" has not arrived`);
    const replacement = replace(current);
    if (Object.is(replacement, current)) return;
    /** @type {any} A known draft is in its parent already, so any holder will do for it. */
    let parent = known ? {} : this;
    let name = 'data';
    for (const token of tokens) {
      const draft = this.drafts.of(value);
      this.#ancestors.push([above, draft]);
      parent[name] = draft;
      parent = draft;
      name = nameOf(token);
      value = draft[name];
      above += `/${token}`;
    }
    parent[name] = replacement;
  }
}
