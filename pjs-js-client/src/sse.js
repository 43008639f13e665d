import { parseEach, textOf } from './body.js';

/** @import { Attempt, Frame } from './types.js' */

/**
 * The frames of a response in Server-Sent Events. An event without its closing blank line does not count.
 * @param {Response} response
 * @param {Attempt} attempt
 * @returns {AsyncGenerator<Frame[], void>}
 */
export async function* eventsOf(response, { count, parse }) {
  let rest = '';
  let data = '';
  let endedInCr = false;
  for await (const text of textOf(response, count)) {
    // A line ends with CR, LF or both, and a piece may end between the two.
    const lines = (endedInCr ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    if (text) endedInCr = text.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = /** @type {string} */ (lines.pop());
    const events = [];
    for (const line of lines) {
      if (line.startsWith('data:')) {
        data += `${line.slice('data:'.length)}\n`;
      } else if (!line) {
        events.push(data);
        data = '';
      }
    }
    yield parseEach(events, parse);
  }
}
