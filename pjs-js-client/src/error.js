/**
 * - `network`: the server could not be reached, or the connection broke.
 * - `timeout`: the server fell silent.
 * - `truncated`: the answer ended before the stream did.
 * - `http`: the server refused the request.
 * - `server`: the server sent an error frame.
 * - `protocol`: the answer is neither valid frames nor JSON.
 * - `limit`: the answer is larger than `maxBytes`.
 * - `partial`: the value asked for was left out by a minimum priority.
 * - `aborted`: the caller stopped the load, or its `onFrame` threw.
 * @typedef {'network' | 'timeout' | 'truncated' | 'http' | 'server' | 'protocol' | 'limit' | 'partial' | 'aborted'} Kind
 */

/** Why a load, or a part of a document, failed. */
export class PjsError extends Error {
  /**
   * @param {Kind} kind
   * @param {string} message
   * @param {{ cause?: unknown, code?: string, status?: number, path?: string, retryAfter?: number }} [details]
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
    /** The seconds that the server asked to be left alone for. */
    this.retryAfter = details.retryAfter;
  }
}

/**
 * Gives a kind and a place to what was thrown, unless it has them.
 * @param {Kind} kind
 * @param {string} place
 * @param {any} cause
 */
export const wrap = (kind, place, cause) =>
  cause instanceof PjsError
    ? cause
    : new PjsError(kind, `${place}: ${cause?.cause?.message || cause?.message || cause}`, { cause });

/**
 * Says that a frame breaks the protocol. The receiver adds which frame.
 * @type {(condition: unknown, complaint: string) => asserts condition}
 */
export const expect = (condition, complaint) => {
  if (!condition) throw Error(complaint);
};
