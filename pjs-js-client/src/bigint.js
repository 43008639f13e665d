/**
 * `JSON.parse`, except that an integer beyond ±(2^53 − 1) becomes a `bigint` and is not rounded. For the option `parse`.
 * @param {string} text
 * @returns {unknown}
 */
export function parseBigInts(text) {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  // A reviver cannot see a number's source text on Node 20, so each large integer is wrapped in a marked object.
  const mark = `n${Math.random()}`;
  let inString = false;
  const marked = text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    const isLarge = !inString && /^-?[1-9]\d+$/.test(token) && !Number.isSafeInteger(Number(token));
    return isLarge ? `{"${mark}":"${token}"}` : token;
  });
  return JSON.parse(marked, (_, value) => (value?.[mark] ? BigInt(value[mark]) : value));
}
