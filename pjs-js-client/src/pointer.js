/**
 * The tokens of a JSON Pointer (RFC 6901), still escaped.
 * @param {string} pointer
 */
export function tokensOf(pointer) {
  if (/^[^/]|~(?![01])/.test(pointer)) {
    throw TypeError(`"${pointer}" is not a JSON Pointer`);
  }
  return pointer.split('/').slice(1);
}

/** @param {string} token */
export const nameOf = (token) => token.replace(/~1/g, '/').replace(/~0/g, '~');

/**
 * @param {unknown} value
 * @returns {value is object}
 */
export const isContainer = (value) => typeof value === 'object' && value !== null;

/**
 * Whether a value is an object of JSON, and not an array or an instance that the option `parse` made, such as a date.
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isObject = (value) => isContainer(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

/**
 * The member or element that a token names. Nothing inherited counts, nor the `length` of an array.
 * @param {any} value
 * @param {string} token
 * @returns {any}
 */
export function childOf(value, token) {
  const name = nameOf(token);
  return isContainer(value) && {}.propertyIsEnumerable.call(value, name) ? /** @type {any} */ (value)[name] : undefined;
}

/**
 * Whether `inner` is `outer` or lies inside it.
 * @param {string} outer
 * @param {string} inner
 */
export const contains = (outer, inner) => `${inner}/`.startsWith(`${outer}/`);

/**
 * Whether a value can be a position in an array, or a count of elements.
 * @param {any} value
 */
export const isIndex = (value) => Number.isInteger(value) && value >= 0;

/**
 * The array index that a token spells, or `NaN`.
 * @param {string} token
 */
export const indexOf = (token) => (/^(0|[1-9]\d*)$/.test(token) ? Number(token) : NaN);
