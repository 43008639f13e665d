// The text of the rules box, and which of its rules select nothing. Whether a rule is valid is for the server to say.
import { childrenOf, isContainer } from './paths.js';

/** @typedef {{ isDeep: boolean, matches: (key: string | number) => boolean }} Step */

const STEP =
  /(\.\.)?(?:\.?(\*)|\.?([^\s.[\]*'"=(),?\\]+)|\[\s*(?:(\*)|(\d*)\s*(:)?\s*(\d*)|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)')\s*\])/gy;

/**
 * One rule a line. As in a rules file, blank lines and those that begin with `#` are skipped.
 * @param {string} text
 */
export const rulesIn = (text) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));

/**
 * @param {RegExpMatchArray} match
 * @returns {Step['matches']}
 */
function matcherOf([, , star, name, bracketStar, from, colon, to, doubleQuoted, singleQuoted]) {
  if (star || bracketStar) return () => true;
  if (from !== undefined) {
    const end = colon ? Number(to || Infinity) : Number(from) + 1;
    return (key) => typeof key === 'number' && key >= Number(from) && key < end;
  }
  const escaped =
    doubleQuoted ?? singleQuoted?.replace(/\\.|"/g, (found) => ({ "\\'": "'", '"': '\\"' })[found] ?? found);
  const wanted = name ?? JSON.parse(`"${escaped}"`);
  return (key) => key === wanted;
}

/**
 * @param {unknown} value
 * @param {Step[]} steps
 * @returns {boolean}
 */
function selects(value, steps) {
  if (!steps.length) return true;
  const [{ isDeep, matches }, ...rest] = steps;
  return childrenOf(value, Infinity).some(
    ([key, child]) => (matches(key) && selects(child, rest)) || (isDeep && isContainer(child) && selects(child, steps)),
  );
}

/**
 * Whether a rule selects nothing in a document. One that cannot be read here gives `false`.
 * @param {string} rule
 * @param {unknown} root
 */
export function selectsNothing(rule, root) {
  const selector = /^\$(.*)=/.exec(rule)?.[1].trim() ?? '';
  const matches = [...selector.matchAll(STEP)];
  if (matches.map(([text]) => text).join('') !== selector) return false;
  try {
    return !selects(
      root,
      matches.map((match) => ({ isDeep: !!match[1], matches: matcherOf(match) })),
    );
  } catch {
    // An escape is malformed, or the document is nested too deeply for the stack.
    return false;
  }
}
