import { PjsError } from './error.js';
import { childOf, contains, indexOf, isContainer, tokensOf } from './pointer.js';

/** @import { Loader } from './loader.js' */

/** @typedef {[from: number, to: number]} Range */
/** @typedef {{ at: string, rows?: Range, of: string }} Place A value, or rows of it, in the stream with the id `of`. */
/**
 * @typedef {object} Request
 * @property {number} users The wants that are waiting for it.
 * @property {Loader} loader
 * @property {Promise<void>} settled
 * @property {{ value?: any, total?: number }} [result] Has no value if the place is absent.
 * @property {PjsError} [error]
 * @typedef {Place & Request} Part
 */

/** Beyond this many parts, the oldest is forgotten. */
const MAX_PARTS = 1024;
/** When the content changes, this many of the latest parts are fetched again, since they may be on screen. */
const RENEWED_PARTS = 16;

/**
 * Some rows of an array or an object.
 * @param {any} value
 * @param {Range} rows
 */
export function sliceOf(value, [from, to]) {
  if (value === undefined) return value;
  if (!isContainer(value)) throw new TypeError('only an array or an object has rows');
  return Array.isArray(value) ? value.slice(from, to) : Object.fromEntries(Object.entries(value).slice(from, to));
}

/**
 * The tokens that lead from the value of a part to a pointer, or `undefined` if the part does not hold that place. Rows
 * that have not arrived are taken for those of an array.
 * @param {Part} part
 * @param {string} pointer
 */
function tokensIn({ at, rows, result }, pointer) {
  if (!contains(at, pointer)) return undefined;
  const tokens = tokensOf(pointer.slice(at.length));
  if (!rows || (result && result.value === undefined)) return tokens;
  if (!tokens.length) return undefined;
  if (result && !Array.isArray(result.value))
    return childOf(result.value, tokens[0]) === undefined ? undefined : tokens;
  const index = indexOf(tokens[0]);
  const isKnown = (index >= rows[0] && index < rows[1]) || index >= Number(result?.total);
  return isKnown ? [`${index - rows[0]}`, ...tokens.slice(1)] : undefined;
}

/**
 * Puts rows together from the parts that hold them.
 * @param {Part[]} parts Finished, and in the order of their rows.
 * @param {Range} rows
 */
export function rowsOf(parts, [from, to]) {
  const slices = parts.map(({ rows: [first] = [0], result }) => {
    const slice = sliceOf(result?.value, [Math.max(from - first, 0), to - first]);
    from = Math.max(from, first) + Object.keys(slice).length;
    return slice;
  });
  return Array.isArray(slices[0]) ? slices.flat() : Object.fromEntries(slices.flatMap(Object.entries));
}

/** The parts of a document that were fetched ahead of its load, and the requests for more. */
export class Parts {
  /** @type {Part[]} The oldest is first. */
  #parts = [];
  /** @type {string | undefined} */
  #id;
  #open;
  #onChange;

  /**
   * @param {(place: Place) => Loader} open Starts to load a part.
   * @param {() => void} onChange
   */
  constructor(open, onChange) {
    this.#open = open;
    this.#onChange = onChange;
  }

  /**
   * What a part says of a place, if one has it. Its `value` is `undefined` if the place is absent.
   * @param {string} pointer
   * @param {string} [of] Only a part of the stream with this id counts.
   * @returns {{ value: any } | undefined}
   */
  find(pointer, of) {
    for (let i = this.#parts.length - 1; i >= 0; i--) {
      const part = this.#parts[i];
      const tokens = part.result && (!of || part.of === of) && tokensIn(part, pointer);
      if (tokens) return { value: tokens.reduce(childOf, part.result?.value) };
    }
    return undefined;
  }

  /**
   * The length of an array, if a part has told it.
   * @param {string} pointer
   */
  length(pointer) {
    const value = this.find(pointer)?.value;
    if (Array.isArray(value)) return value.length;
    return this.#parts.filter(({ at, result }) => at === pointer && Array.isArray(result?.value)).pop()?.result?.total;
  }

  /**
   * The parts that together hold a place, in the order of their rows. Only what none has or awaits is requested.
   * Each is kept running until it is released.
   * @param {Place} place
   * @param {boolean} isObject Whether the place is known to be an object.
   */
  acquire(place, isObject) {
    const current = this.#parts.filter(({ of }) => of === place.of);
    const outer = current.find((part) => tokensIn(part, place.at));
    const parts = outer ? [outer] : place.rows ? this.#cover(place, place.rows, current, isObject) : [this.#add(place)];
    for (const part of parts) part.users++;
    return parts;
  }

  /**
   * @param {Place} place
   * @param {Range} rows
   * @param {Part[]} current
   * @param {boolean} isObject
   */
  #cover(place, [from, to], current, isObject) {
    const ranges = /** @type {(Part & { rows: Range })[]} */ (
      current.filter(({ at, rows }) => at === place.at && rows)
    );
    const same = ranges.find(({ rows }) => rows[0] === from && rows[1] === to);
    // JavaScript reorders names that are numbers, so the members of an object cannot be cut out of another range.
    if (same || isObject || from === to) return [same ?? this.#add(place)];
    const parts = [];
    for (const part of ranges.sort((a, b) => a.rows[0] - b.rows[0])) {
      const [first, end] = part.rows;
      if (from < to && first < to && end > from) {
        if (first > from) parts.push(this.#add({ ...place, rows: [from, first] }));
        parts.push(part);
        from = end;
      }
    }
    if (from < to) parts.push(this.#add({ ...place, rows: [from, to] }));
    return parts;
  }

  /**
   * Stops those requests that nobody else is waiting for.
   * @param {Part[]} parts
   */
  release(parts) {
    for (const part of parts) part.users--;
    this.drop((part) => parts.includes(part) && !part.users && !part.result);
  }

  /**
   * Follows the document to the stream with this id. The old parts answer until the latest of them are replaced.
   * @param {string} id
   */
  moveTo(id) {
    if (id === this.#id) return;
    this.#id = id;
    const latest = this.#parts.filter(({ result, of }) => result && of !== id).slice(-RENEWED_PARTS);
    if (!latest.length) return;
    Promise.all(latest.map(({ at, rows }) => this.#add({ at, rows, of: id }).settled)).then(() => {
      if (id === this.#id) this.drop(({ of }) => of !== id);
      this.#onChange();
    });
  }

  /** @param {(part: Part) => unknown} isDropped */
  drop(isDropped) {
    const all = this.#parts;
    this.#parts = all.filter((part) => !isDropped(part));
    for (const part of all.filter(isDropped)) part.loader.close('no longer wanted');
  }

  /** @param {Place} place */
  #add(place) {
    const part = /** @type {Part} */ ({ ...place, users: 0, loader: this.#open(place) });
    part.settled = this.#resultOf(part)
      .then(
        (result) => void (part.result = result),
        (error) => {
          part.error = error;
          this.drop((other) => other === part);
        },
      )
      .then(this.#onChange);
    if (this.#parts.push(part) > MAX_PARTS) {
      const oldest = this.#parts.find(({ users }) => !users);
      this.drop((other) => other === oldest && other !== part);
    }
    return part;
  }

  /** @param {Part} part */
  async #resultOf({ loader, of }) {
    try {
      await loader.done;
      if (!loader.content.held) throw new PjsError('partial', 'the part was cut short');
      return loader.content.held;
    } catch (error) {
      if (/** @type {PjsError} */ (error).code !== 'not_found') throw error;
      // A document that has gone has the same code as a place that is absent.
      await this.#open({ at: '', rows: [0, 0], of }).done;
      return {};
    }
  }
}
