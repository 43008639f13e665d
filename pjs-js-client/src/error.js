/**
 * - `network`: the server could not be reached, or the connection broke.
 * - `timeout`: nothing arrived within the timeout.
 * - `truncated`: the response ended before the stream did.
 * - `http`: the server refused the request.
 * - `server`: the server sent an error frame.
 * - `protocol`: the response is neither valid frames nor JSON.
 * - `limit`: the response is larger than `maxBytes`.
 * - `partial`: the value asked for was left out by a minimum priority.
 * - `aborted`: the caller stopped the load, or its `onFrame` threw.
 * @typedef {'network' | 'timeout' | 'truncated' | 'http' | 'server' | 'protocol' | 'limit' | 'partial' | 'aborted'} Kind
 */

export const ignore = () => {};

/** Why a load, or a part of a document, failed. */
export class PjsError extends Error {
  /**
   * @param {Kind} kind
   * @param {string} message
   * @param {{ cause?: unknown, code?: string, status?: number, path?: string, retryAfter?: number, body?: unknown,
   *   headers?: Headers }} [details]
   */
  constructor(kind, message, details = {}) {
    super(message, details);
    this.name = 'PjsError';
    this.kind = kind;
    /** The server's own code, from a problem document or an error frame. */
    this.code = details.code;
    /** The HTTP status of a refusal. */
    this.status = details.status;
    /** The JSON Pointer of the part that failed, if it was only a part. */
    this.path = details.path;
    /** The server's `Retry-After`, in seconds. */
    this.retryAfter = details.retryAfter;
    /** The body of a refusal: parsed if it is JSON, or else its text, cut at 100,000 characters. */
    this.body = details.body;
    /** The headers of a refusal. */
    this.headers = details.headers;
  }
}

/**
 * Wraps a thrown value in a `PjsError` that names the URL or stream, unless it is one already.
 * @param {Kind} kind
 * @param {string} place
 * @param {any} cause
 */
export const wrap = (kind, place, cause) =>
  cause instanceof PjsError
    ? cause
    : new PjsError(kind, `${place}: ${cause?.cause?.message || cause?.message || cause}`, { cause });

/**
 * Waits for a module that is imported only when it is needed, which takes the network.
 * @template M
 * @param {Promise<M>} module
 */
export const imported = (module) =>
  module.catch((cause) => {
    throw wrap('network', 'import', cause);
  });

/**
 * Throws if a frame breaks the protocol. The receiver adds the frame's number to the message.
 * @type {(condition: unknown, problem: string) => asserts condition}
 */
export const expect = (condition, problem) => {
  if (!condition) throw Error(problem);
};
