/** @typedef {Record<string, any>} Members */
/** @typedef {{ name?: string, previous?: Link }} Link */
/**
 * The order of an object's members, as a list that is linked backwards from `END`. A link that the map no longer holds
 * is that of a removed member.
 * @typedef {Map<string | undefined, Link>} Order
 */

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
 * The containers that may be changed in place, because no snapshot holds them. Whatever holds a draft is a draft too.
 */
export class Drafts {
  /** How many members were copied to make these drafts, which is what the last snapshot has cost. */
  copied = 0;
  /** @type {Map<unknown, Order | undefined>} An object has an order once a member was added before its end. */
  #orders = new Map();

  /** @param {unknown} value */
  has(value) {
    return this.#orders.has(value);
  }

  /**
   * The container itself if it is a draft, or else a copy that is one.
   * @param {any} container
   * @returns {any}
   */
  of(container) {
    if (this.has(container)) return container;
    if (Array.isArray(container)) return this.replace(container, container.slice());
    this.copied += Object.keys(container).length;
    return this.replace(container, { ...container });
  }

  /**
   * Makes a draft of a new container that takes the place of an old one.
   * @template C
   * @param {unknown} old
   * @param {C} container
   */
  replace(old, container) {
    this.#orders.delete(old);
    this.#orders.set(container, undefined);
    return container;
  }

  /**
   * Adds a member to a draft, before the member `next` or else at the end.
   * @param {Members} draft
   * @param {string} name
   * @param {unknown} value
   * @param {string} [next]
   */
  add(draft, name, value, next) {
    let order = this.#orders.get(draft);
    if (!order && next !== END) {
      order = new Map().set(END, {});
      for (const present of Object.keys(draft)) link(order, present, END);
      this.#orders.set(draft, order);
    }
    if (order) link(order, name, next);
    put(draft, name, value);
  }

  /**
   * @param {Members} draft
   * @param {string} name
   */
  remove(draft, name) {
    this.#orders.get(draft)?.delete(name);
    delete draft[name];
  }

  /** Ends all drafts. From now on a change copies them. */
  clear() {
    this.#orders.forEach((order, draft) => order && sort(/** @type {Members} */ (draft), order));
    this.#orders.clear();
    this.copied = 0;
  }
}

/**
 * @param {Order} order
 * @param {string} name
 * @param {string | undefined} next
 */
function link(order, name, next) {
  const following = /** @type {Link} */ (order.get(next));
  following.previous = { name, previous: following.previous };
  order.set(name, following.previous);
}

/**
 * Puts the members of a draft in order. JavaScript can only add at the end, so each is taken out and added again.
 * @param {Members} draft
 * @param {Order} order
 */
function sort(draft, order) {
  const names = [];
  for (let each = order.get(END)?.previous; each; each = each.previous) {
    if (order.get(each.name) === each) names.push(/** @type {string} */ (each.name));
  }
  for (const name of names.reverse()) {
    const value = draft[name];
    delete draft[name];
    put(draft, name, value);
  }
}
