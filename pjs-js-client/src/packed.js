import { parseBigInts } from './bigint.js';
import { expand } from './columns.js';
import { expect, wrap } from './error.js';
import { loadThrough } from './load.js';
import { withQuery } from './request.js';

/** @import { Attempt, Frame, LoadOptions, ReadOptions, Source } from './types.js' */

/** The maximum size of an expanded patch (protocol rule K4). */
const MAX_EXPANDED_BYTES = 1 << 20;

/**
 * As `load`, but asks for `encoding=packed` and expands the frames. It is separate so that `load` stays small.
 * @type {typeof import('./load.js').load}
 */
export const loadPacked = (/** @type {string | URL} */ url, /** @type {LoadOptions} */ options = {}) =>
  loadThrough(withQuery(url, { encoding: 'packed' }), options, (source) => unpacking(source, options));

/**
 * Wraps a source of frames so that its packed patches and edits are expanded.
 * @param {Source} source
 * @param {ReadOptions} options
 * @returns {Source}
 */
export function unpacking(source, { parse = JSON.parse }) {
  // A reviver would be shown columns and halves of strings, and would miss the values that it is looking for.
  if (parse !== JSON.parse && parse !== parseBigInts) {
    throw new TypeError('with packed frames, "parse" can only be JSON.parse or parseBigInts');
  }
  return async function* (attempt) {
    for await (const batch of source(attempt)) yield plainFrames(batch, attempt.count);
  };
}

/**
 * Expands frames lazily, so those before a bad one are applied.
 * @param {Iterable<any>} frames
 * @param {Attempt['count']} count
 * @returns {Generator<Frame>}
 */
function* plainFrames(frames, count) {
  for (const frame of frames)
    yield /^(patch|edit)$/.test(frame?.type) && 'packed' in frame ? plain(frame, count) : frame;
}

/**
 * @param {any} frame
 * @param {Attempt['count']} count
 * @returns {Frame}
 */
function plain({ packed, size, ...frame }, count) {
  const field = frame.type === 'edit' ? 'edit' : 'data';
  try {
    expect(!(field in frame), `it has both "${field}" and "packed"`);
    expect(size === size >>> 0 && size <= MAX_EXPANDED_BYTES, `"size" is ${size}, not 0 to ${MAX_EXPANDED_BYTES}`);
    count(size);
    return { ...frame, [field]: expand(packed, size) };
  } catch (cause) {
    throw wrap('protocol', `bad frame ${frame.seq}`, cause);
  }
}
