import { expect } from './error.js';
import { childOf, isContainer, nameOf, tokensOf } from './pointer.js';

/** @typedef {Record<string, any>} Members */
/**
 * The order of a wide object: for each name, the name before it. `END` stands for both ends.
 * @typedef {Map<string | undefined, string | undefined>} Order
 */

/** An object with more members than this is not built anew for each patch. */
const WIDE = 64;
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
 * A document as plain values, with the merge operation (M1 to M4).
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
  #trail = [];
  /** @type {Map<object, Order | undefined>} */
  #drafts = new Map();
  /** Containers that were given out. They hold no draft, so giving them out again costs nothing. */
  #shown = new WeakSet();

  /** @param {unknown} [root] */
  constructor(root) {
    this.data = root;
  }

  /**
   * The value at a pointer, for a look only: it may be a draft.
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
    if (isContainer(value) && !this.#shown.has(value)) {
      this.#shown.add(value);
      this.#drafts.forEach((order, draft) => order && sort(draft, order));
      this.#drafts.clear();
      this.#trail = [];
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
    while ((known = this.#trail.pop()) && !path.startsWith(`${known[0]}/`));
    let [above, value] = known ?? ['', this.data];
    const tokens = tokensOf(path.slice(above.length));
    const held = tokens.reduce(childOf, value);
    expect(held !== undefined, `"${path}" has not arrived`);
    const merged = appends && typeof data === 'string' ? held + data : this.#merge(held, data, at);
    if (merged !== held) {
      /** @type {any} A known draft is in its parent already, so any holder will do for it. */
      let parent = known ?? this;
      let name = 'data';
      for (const token of tokens) {
        this.#trail.push([above, (parent = parent[name] = this.#draft(value))]);
        value = parent[(name = nameOf(token))];
        above += `/${token}`;
      }
      parent[name] = merged;
    }
  }

  /**
   * @param {any} held
   * @returns {any}
   */
  #draft(held) {
    if (!this.#drafts.has(held)) this.#drafts.set((held = Array.isArray(held) ? held.slice() : { ...held }), undefined);
    return held;
  }

  /**
   * Gives `held` itself if nothing changed, or if it is a draft.
   * @param {any} held
   * @param {any} data
   * @returns {unknown}
   */
  #merge(held, data, at = 0) {
    if (data === null) return held;
    const isArray = Array.isArray(data);
    expect(isContainer(held) && isContainer(data) && isArray === Array.isArray(held), 'it overwrites a value');
    return isArray ? this.#mergeArray(/** @type {any[]} */ (held), data, at) : this.#mergeObject(held, data);
  }

  /**
   * @param {unknown[]} held
   * @param {unknown[]} data
   * @param {number} at
   */
  #mergeArray(held, data, at) {
    expect(at === at >>> 0 && at <= held.length, `"at" is ${at}, not 0 to ${held.length}`);
    let draft;
    let i = 0;
    for (; i < data.length && at < held.length; i++, at++) {
      const merged = this.#merge(held[at], data[i]);
      if (merged !== held[at]) (draft ??= this.#draft(held))[at] = merged;
    }
    // In slices, because too many arguments overflow the stack.
    for (; i < data.length; i += 1e4) (draft ??= this.#draft(held)).push(...data.slice(i, i + 1e4));
    return draft ?? held;
  }

  /**
   * @param {Members} held
   * @param {Members} data
   */
  #mergeObject(held, data) {
    let order = this.#drafts.get(held);
    const names = Object.keys(data);
    const present = order ? [] : Object.keys(held);
    // Data that names nothing only holds a position in an array, and must leave the object as it is.
    if (present.length > WIDE && names.length) {
      this.#drafts.set((held = this.#draft(held)), (order = new Map()));
      for (const name of present) link(order, name, END);
    }
    const result = order ? held : {};
    /** @type {string[]} New members that wait for the next present one (M3). */
    let added = [];
    let changed = order !== undefined;
    let copied = 0;
    /** @param {string | undefined} next */
    const placeBefore = (next) => {
      for (; !order && present[copied] !== next; copied++) {
        expect(copied < present.length, 'it moves a member');
        put(result, present[copied], held[present[copied]]);
      }
      for (const name of added) {
        put(result, name, data[name]);
        if (order) link(order, name, next);
        changed = true;
      }
      added = [];
    };
    for (const name of names) {
      if (Object.hasOwn(held, name)) {
        const merged = this.#merge(held[name], data[name]);
        changed ||= merged !== held[name];
        placeBefore(name);
        put(result, name, merged);
        copied++;
      } else {
        added.push(name);
      }
    }
    placeBefore(END);
    return changed ? result : held;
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
