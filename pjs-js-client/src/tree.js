import { expect } from './error.js';
import { childOf, isContainer, nameOf, tokensOf } from './pointer.js';

/** @typedef {Record<string, any>} Members */
/**
 * The order of a wide object: for each name, the name before it. `END` stands for both ends.
 * @typedef {Map<string | undefined, string | undefined>} Order
 */

/** An object with more members than this is not built anew for each patch. */
const WIDE_OBJECT_MEMBERS = 64;
const END = undefined;

/**
 * Sets a member as `JSON.parse` does: `__proto__` is a name like any other.
 * @param {Members} object
 * @param {string} name
 * @param {unknown} value
 */
export function put(object, name, value) {
  if (name === '__proto__') {
    Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
  } else {
    object[name] = value;
  }
}

/**
 * @param {Order} order
 * @param {string} name
 * @param {string | undefined} next
 */
const link = (order, name, next) => order.set(name, order.get(next)).set(next, name);

/**
 * A document as plain values, with the merge operation (protocol rules M1 to M4).
 *
 * It copies on write. A container is copied the first time that it changes after a snapshot, and that draft is then
 * changed in place until the next snapshot. So no frame and no snapshot is ever changed, and a load that nobody looks
 * at copies each container once.
 */
export class Tree {
  /**
   * The drafts above the last patch, each after its pointer, so that the next patch need not walk down from
   * the root.
   * @type {[string, any][]}
   */
  #ancestors = [];
  /** @type {Map<object, Order | undefined>} */
  #drafts = new Map();
  /** Containers already returned in a snapshot. They hold no draft, so returning them again is free. */
  #published = new WeakSet();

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
    if (isContainer(value) && !this.#published.has(value)) {
      this.#published.add(value);
      this.#drafts.forEach((order, draft) => order && sort(draft, order));
      this.#drafts.clear();
      this.#ancestors = [];
    }
    return /** @type {any} */ (value);
  }

  /**
   * @param {string} path
   * @param {unknown} data
   * @param {number} at
   * @param {boolean} appends Whether `path` is an open string.
   */
  patch(path, data, at, appends) {
    let known;
    while ((known = this.#ancestors.pop()) && !path.startsWith(`${known[0]}/`));
    let [above, value] = known ?? ['', this.data];
    const tokens = tokensOf(path.slice(above.length));
    const current = tokens.reduce(childOf, value);
    expect(current !== undefined, `"${path}" has not arrived`);
    const merged = appends && typeof data === 'string' ? current + data : this.#merge(current, data, at);
    if (merged !== current) {
      /** @type {any} A known draft is in its parent already, so any holder will do for it. */
      let parent = known ?? this;
      let name = 'data';
      for (const token of tokens) {
        this.#ancestors.push([above, (parent = parent[name] = this.#draft(value))]);
        value = parent[(name = nameOf(token))];
        above += `/${token}`;
      }
      parent[name] = merged;
    }
  }

  /**
   * @param {any} current
   * @returns {any}
   */
  #draft(current) {
    if (!this.#drafts.has(current))
      this.#drafts.set((current = Array.isArray(current) ? current.slice() : { ...current }), undefined);
    return current;
  }

  /**
   * Gives `current` itself if nothing changed, or if it is a draft.
   * @param {any} current
   * @param {any} data
   * @returns {unknown}
   */
  #merge(current, data, at = 0) {
    if (data === null) return current;
    const isArray = Array.isArray(data);
    expect(isContainer(current) && isContainer(data) && isArray === Array.isArray(current), 'it overwrites a value');
    return isArray ? this.#mergeArray(/** @type {any[]} */ (current), data, at) : this.#mergeObject(current, data);
  }

  /**
   * @param {unknown[]} current
   * @param {unknown[]} data
   * @param {number} at
   */
  #mergeArray(current, data, at) {
    expect(at === at >>> 0 && at <= current.length, `"at" is ${at}, not 0 to ${current.length}`);
    let draft;
    let i = 0;
    for (; i < data.length && at < current.length; i++, at++) {
      const merged = this.#merge(current[at], data[i]);
      if (merged !== current[at]) (draft ??= this.#draft(current))[at] = merged;
    }
    // In slices, because too many arguments overflow the stack.
    for (; i < data.length; i += 1e4) (draft ??= this.#draft(current)).push(...data.slice(i, i + 1e4));
    return draft ?? current;
  }

  /**
   * @param {Members} current
   * @param {Members} data
   */
  #mergeObject(current, data) {
    let order = this.#drafts.get(current);
    const names = Object.keys(data);
    const present = order ? [] : Object.keys(current);
    // Data that names nothing only holds a position in an array, and must leave the object as it is.
    if (present.length > WIDE_OBJECT_MEMBERS && names.length) {
      this.#drafts.set((current = this.#draft(current)), (order = new Map()));
      for (const name of present) link(order, name, END);
    }
    const result = order ? current : {};
    /** @type {string[]} New members that wait for the next present one (protocol rule M3). */
    let added = [];
    let changed = order !== undefined;
    let copied = 0;
    /** @param {string | undefined} next */
    const placeBefore = (next) => {
      for (; !order && present[copied] !== next; copied++) {
        expect(copied < present.length, 'it moves a member');
        put(result, present[copied], current[present[copied]]);
      }
      for (const name of added) {
        put(result, name, data[name]);
        if (order) link(order, name, next);
        changed = true;
      }
      added = [];
    };
    for (const name of names) {
      if (Object.hasOwn(current, name)) {
        const merged = this.#merge(current[name], data[name]);
        changed ||= merged !== current[name];
        placeBefore(name);
        put(result, name, merged);
        copied++;
      } else {
        added.push(name);
      }
    }
    placeBefore(END);
    return changed ? result : current;
  }
}

/**
 * Puts the members of a draft in order. JavaScript can only add at the end, so each is taken out and added again.
 * @param {Members} draft
 * @param {Order} order
 */
function sort(draft, order) {
  const names = [];
  for (let name; (name = order.get(name)) !== END;) names.push(name);
  for (const name of names.reverse()) {
    const value = draft[name];
    delete draft[name];
    put(draft, name, value);
  }
}
