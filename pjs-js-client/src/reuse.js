import { isContainer, isObject } from './pointer.js';

/** Below this depth a changed value is taken as it is, since each level compares all that is under it. */
const MAX_DEPTH = 8;

/**
 * A value equal to `next`, in which whatever `old` has too is the object that `old` has. It is for a version that came
 * as a whole load, so that it too leaves unchanged rows the same objects.
 * @param {unknown} old
 * @param {unknown} next
 */
export function reuse(old, next) {
  try {
    return reuseWithin(old, next, MAX_DEPTH);
  } catch (error) {
    // The document is nested too deeply for the stack.
    if (error instanceof RangeError) return next;
    throw error;
  }
}

/**
 * @param {any} old
 * @param {any} next
 * @param {number} depth
 * @returns {unknown}
 */
function reuseWithin(old, next, depth) {
  if (isEqual(old, next)) return old;
  if (depth && Array.isArray(old) && Array.isArray(next)) {
    /** @type {Map<string, unknown> | undefined} */
    let byText;
    return next.map((row, index) => {
      if (!isContainer(row)) return row;
      if (isEqual(old[index], row)) return old[index];
      byText ??= new Map(old.map((each) => [textOf(each), each]));
      return reuseWithin(byText.get(textOf(row)) ?? old[index], row, depth - 1);
    });
  }
  if (!depth || !isObject(old) || !isObject(next)) return next;
  return Object.fromEntries(
    Object.entries(next).map(([name, value]) => [
      name,
      Object.hasOwn(old, name) ? reuseWithin(old[name], value, depth - 1) : value,
    ]),
  );
}

/** @param {unknown} value */
const textOf = (value) => JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each));

/**
 * Equal, down to the order of members.
 * @param {any} a
 * @param {any} b
 * @returns {boolean}
 */
function isEqual(a, b) {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((each, i) => isEqual(each, b[i]));
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  const [names, others] = [Object.keys(a), Object.keys(b)];
  return names.length === others.length && names.every((name, i) => name === others[i] && isEqual(a[name], b[name]));
}
