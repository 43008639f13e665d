export { parseBigInts } from './bigint.js';
export { PjsClient } from './client.js';
export { PjsError } from './error.js';
export { createHttpTransport } from './http-transport.js';
export { load } from './load.js';
export { loadPacked } from './packed.js';
export { records } from './records.js';
export { createWebSocketTransport } from './websocket-transport.js';

/** @typedef {import('./types.js').Frame} Frame */
/** @typedef {import('./types.js').Status} Status */
/** @typedef {import('./types.js').LoadOptions} LoadOptions */
/** @typedef {import('./types.js').StreamOptions} StreamOptions */
/** @typedef {import('./types.js').State} State */
/** @typedef {import('./types.js').WantOptions} WantOptions */
/**
 * @template [T=unknown]
 * @typedef {import('./types.js').Saved<T>} Saved
 */
/**
 * @template T
 * @typedef {import('./types.js').DeepPartial<T>} DeepPartial
 */
/**
 * @template [T=unknown]
 * @template [Done=T]
 * @typedef {import('./document.js').LiveDocument<T, Done>} LiveDocument
 */
