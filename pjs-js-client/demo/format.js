const MAX_TEXT_LENGTH = 200;
const numbers = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const smallNumbers = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** Each band's name, which is also that of its colour in the style sheet, and the lowest priority in it. */
export const BANDS = Object.entries({ skeleton: 255, critical: 100, high: 80, medium: 50, low: 25, background: 0 });

/** @param {number} priority */
export const bandOf = (priority) => BANDS.find(([, least]) => priority >= least)?.[0];

/** @param {number} millis */
export const seconds = (millis) => `${(millis / 1000).toFixed(2)}\u00a0s`;

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/**
 * A value of the document, for a cell.
 * @param {unknown} value
 */
export function display(value) {
  if (typeof value === 'number') return (Math.abs(value) < 1 ? smallNumbers : numbers).format(value);
  if (typeof value === 'string') return value.slice(0, MAX_TEXT_LENGTH);
  if (typeof value === 'object' && value) return Array.isArray(value) ? '[…]' : '{…}';
  return `${value}`;
}

/**
 * Member names as words: `active_users` and `activeUsers` become "Active users".
 * @param {...(string | number)} names
 */
export function words(...names) {
  const spaced = names
    .join(' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .trim()
    .toLowerCase();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1, MAX_TEXT_LENGTH);
}

/** @param {unknown} change */
export const percent = (change) =>
  typeof change === 'number' ? `${change < 0 ? '▼' : '▲'} ${display(Math.abs(change))}%` : display(change);
