/** @typedef {(string | number)[]} Path Member names and array indexes, from the root. */

/** @param {Path} path */
export const pointerOf = (path) =>
  path.map((step) => `/${`${step}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');

/**
 * @param {string} pointer
 * @returns {Path}
 */
export const pathOf = (pointer) =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

/** @param {Path} path */
export const selectorOf = (path) =>
  `$${path.map((step) => (typeof step === 'string' && /^[a-z_]\w*$/i.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`)).join('')}`;

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isContainer = (value) => typeof value === 'object' && value !== null;

/**
 * The first members or elements of a value.
 * @param {unknown} value
 * @param {number} limit
 * @returns {[string | number, unknown][]}
 */
export function childrenOf(value, limit) {
  if (Array.isArray(value)) return [...value.slice(0, limit).entries()];
  return isContainer(value)
    ? Object.keys(value)
        .slice(0, limit)
        .map((name) => [name, value[name]])
    : [];
}

/** @param {unknown} value */
export const countOf = (value) =>
  Array.isArray(value) ? value.length : isContainer(value) ? Object.keys(value).length : 0;

/**
 * @param {unknown} root
 * @param {Path} path
 */
export const valueAt = (root, path) =>
  path.reduce((value, step) => (isContainer(value) && Object.hasOwn(value, step) ? value[step] : undefined), root);
