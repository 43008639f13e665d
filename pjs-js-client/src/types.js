/** @typedef {number | 'critical' | 'high' | 'medium' | 'low' | 'background'} Priority 0 to 255, or a name. */

/**
 * What is known of one place in a document.
 * - `loading`: it has not arrived, or may still grow.
 * - `final`: it is there and will not change.
 * - `absent`: the document does not have it.
 * - `failed`: an error kept it from arriving whole.
 * @typedef {'loading' | 'final' | 'absent' | 'failed'} Status
 */

/**
 * @typedef {{ seq: number, priority: number, data: unknown, open?: string[], done?: string[] }} Piece
 * @typedef {Piece & { type: 'skeleton', v: number, id?: string, lengths?: Record<string, number> }} Skeleton
 * @typedef {Piece & { type: 'patch', path: string, at?: number }} Patch
 * @typedef {{ type: 'error', seq: number, code: string, message: string, path?: string }} Failure
 * @typedef {{ type: 'complete', seq: number, partial?: boolean }} Complete
 * @typedef {(Skeleton | Patch | Failure | Complete) & { stream?: string }} Frame
 */

/**
 * @typedef {object} ReadOptions
 * @property {string[]} [rules] Each is `SELECTOR=PRIORITY`. The last one that matches wins.
 * @property {Priority} [priority] Leaves out what is less important, until `more()` is called.
 * @property {AbortSignal} [signal] Stops the load.
 * @property {number} [idleTimeout] Milliseconds of silence after which a connection counts as lost. Default 45000.
 * @property {number} [retries] New attempts in a row that may bring nothing. Default 3, or 0 if they would send a body.
 * @property {number} [retryDelay] Milliseconds before the first new attempt; it doubles. Default 500.
 * @property {number} [maxBytes] The most to receive, after decompression. Default 512 MiB.
 * @property {(text: string) => any} [parse] Stands in for `JSON.parse`. `parseBigInts` keeps large integers exact.
 * @property {(frame: Frame) => unknown} [onFrame] Sees each frame once applied. A promise holds back the next.
 */

/** @typedef {(url: string, init: RequestInit) => Promise<Response>} Fetch */

/** @typedef {ReadOptions & Omit<RequestInit, 'priority' | 'signal'> & { fetch?: Fetch }} LoadOptions */

/**
 * `data` is a document to send, and `document` the path of one that the server has.
 * @typedef {ReadOptions & { strategy?: 'auto' | 'flat', encoding?: 'plain' | 'packed' } & (
 *   { data: unknown, document?: undefined } | { document: string, data?: undefined }
 * )} StreamOptions
 */

/**
 * One try at reading a stream.
 * @typedef {object} Attempt
 * @property {string | undefined} after Where to resume, as `ID:SEQ`.
 * @property {Priority | undefined} priority
 * @property {AbortSignal} signal Fires when the attempt is over, for whatever reason.
 * @property {(bytes: number) => void} count To be told of all that arrives. Throws beyond the limit.
 * @property {(text: string) => any} parse
 */

/**
 * Where frames come from. It yields whenever anything arrives, with no frames for a heartbeat.
 * @typedef {(attempt: Attempt) => AsyncGenerator<Iterable<Frame>, void>} Source
 */

/**
 * Made by `createHttpTransport` or `createWebSocketTransport`. Its members are not public API.
 * @typedef {object} Transport
 * @property {() => Promise<unknown>} connect
 * @property {(options: StreamOptions) => { source: Source, repeatable: () => boolean, release?: () => void }} prepare
 * @property {() => Promise<void>} close
 */

/**
 * A `T` of which any member may be missing yet, and any array or string may be only the beginning.
 * @template T
 * @typedef {T extends readonly (infer E)[] ? readonly DeepPartial<E>[]
 *   : T extends object ? { readonly [K in keyof T]?: DeepPartial<T[K]> } : T} DeepPartial
 */

/**
 * @template T
 * @template {string} Name
 * @typedef {unknown extends T ? T
 *   : T extends readonly (infer E)[] ? E | undefined
 *   : Name extends keyof T ? T[Name] : T extends object ? unknown : undefined} Child
 */

/**
 * The type at a JSON Pointer in `T`; `unknown` where the pointer does not tell.
 * @template T
 * @template {string} P
 * @typedef {P extends '' ? T
 *   : P extends `/${infer Name}/${infer Rest}` ? At<Child<T, Name>, `/${Rest}`>
 *   : P extends `/${infer Name}` ? Child<T, Name> : unknown} At
 */

export {};
