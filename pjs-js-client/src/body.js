import { wrap } from './error.js';

/** @import { Attempt, Frame } from './types.js' */

/**
 * The text of a response as it arrives. Safari's streams have only `getReader()`, and React Native has none.
 * @param {Response} response
 * @param {Attempt['count']} count
 * @returns {AsyncGenerator<string, void>}
 */
export async function* textOf(response, count) {
  const reader = response.body?.getReader?.();
  /** @type {(cause: unknown) => never} */
  const broken = (cause) => {
    throw wrap('network', 'the connection broke', cause);
  };
  if (reader) {
    const decoder = new TextDecoder('utf-8', { fatal: true });
    for (let chunk; (chunk = (await reader.read().catch(broken)).value);) {
      count(chunk.length);
      yield decoder.decode(chunk, { stream: true });
    }
  } else {
    const text = await response.text().catch(broken);
    count(text.length);
    yield text;
  }
}

/**
 * The frames of a response in NDJSON. Any other response is plain JSON: a skeleton that holds the whole document.
 * @param {Response} response
 * @param {Attempt} attempt
 * @returns {AsyncGenerator<Frame[], void>}
 */
export async function* framesOf(response, { count, parse }) {
  const hasLines = /ndjson/i.test(`${response.headers.get('content-type')}`);
  let rest = '';
  for await (const text of textOf(response, count)) {
    // Only new text is searched for line ends, so a long line in small pieces takes linear time.
    const lines = hasLines ? text.split('\n') : [text];
    lines[0] = rest + lines[0];
    rest = /** @type {string} */ (lines.pop());
    yield lines.filter((line) => line.trim()).map((line) => parse(line));
  }
  if (!hasLines) {
    yield [
      { type: 'skeleton', v: 1, seq: 0, priority: 255, data: parse(rest) },
      { type: 'complete', seq: 1 },
    ];
  }
}

/**
 * A short response in JSON, such as a problem document.
 * @param {Response} response
 * @returns {Promise<any>} `undefined` if it is long, broken or not JSON.
 */
export async function readShortJson(response) {
  let whole = '';
  try {
    for await (const text of textOf(response, () => {})) if ((whole += text).length > 1e5) break;
    return JSON.parse(whole);
  } catch {
    return undefined;
  }
}
