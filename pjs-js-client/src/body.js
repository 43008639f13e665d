import { ignore, PjsError, wrap } from './error.js';

/** @import { Attempt, Frame } from './types.js' */

/** A cache hands over megabytes at once. They are parsed in pieces, so that the first frame need not wait for all. */
const MAX_PIECE_BYTES = 1 << 16;
const MAX_SHORT_BODY_LENGTH = 100_000;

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
  if (!reader) {
    const text = await response.text().catch(broken);
    count(text.length);
    yield text;
    return;
  }
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for (;;) {
    const { value: chunk } = await reader.read().catch(broken);
    if (!chunk) return;
    for (let start = 0; start < chunk.length; start += MAX_PIECE_BYTES) {
      const piece = chunk.subarray(start, start + MAX_PIECE_BYTES);
      count(piece.length);
      yield decoder.decode(piece, { stream: true });
    }
  }
}

/** @param {Response} response */
export const isEmpty = ({ status }) => status === 204 || status === 205;

/**
 * @param {string[]} texts Blank ones are heartbeats.
 * @param {Attempt['parse']} parse
 * @returns {Frame[]}
 */
export const parseEach = (texts, parse) => texts.filter((text) => text.trim()).map((text) => parse(text));

/**
 * The frames of a response in NDJSON. Any other response is plain JSON: a skeleton that holds the whole document.
 * @param {Response} response
 * @param {Attempt} attempt
 * @returns {AsyncGenerator<Frame[], void>}
 */
export async function* framesOf(response, { count, parse, query }) {
  const hasLines = !isEmpty(response) && /ndjson/i.test(`${response.headers.get('content-type')}`);
  if (!hasLines && (query.at || query.rows)) throw new PjsError('protocol', 'the answer is not the part asked for');
  let rest = '';
  for await (const text of textOf(response, count)) {
    // Only new text is searched for line ends, so a long line in small pieces takes linear time.
    const lines = hasLines ? text.split('\n') : [text];
    lines[0] = rest + lines[0];
    rest = /** @type {string} */ (lines.pop());
    yield parseEach(lines, parse);
  }
  if (!hasLines) {
    yield [
      { type: 'skeleton', v: 1, seq: 0, priority: 255, data: isEmpty(response) ? undefined : parse(rest) },
      { type: 'complete', seq: 1 },
    ];
  }
}

/**
 * The body of a short response, such as a problem document.
 * @param {Response} response
 * @returns {Promise<any>} Its JSON value, or else as much of its text as was read.
 */
export async function readShortBody(response) {
  let whole = '';
  try {
    for await (const text of textOf(response, ignore)) {
      whole += text;
      if (whole.length > MAX_SHORT_BODY_LENGTH) break;
    }
    return JSON.parse(whole);
  } catch {
    return whole.slice(0, MAX_SHORT_BODY_LENGTH);
  }
}
