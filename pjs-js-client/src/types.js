/** @typedef {number | 'critical' | 'high' | 'medium' | 'low' | 'background'} Priority 0 to 255, or a name. */

/**
 * What is known of one place in a document.
 * - `loading`: it has not arrived, or may still grow.
 * - `final`: it is there and will not change.
 * - `absent`: the document does not have it.
 * - `failed`: an error kept it from arriving whole.
 * @typedef {'loading' | 'final' | 'absent' | 'failed'} Status
 */

/** @typedef {'loading' | 'partial' | 'complete' | 'failed'} State */

/**
 * A whole version of a document, as `save()` gives it and the option `from` takes it.
 * @template [T=unknown]
 * @typedef {{ value: T, version?: string, total?: number }} Saved
 */

/**
 * @typedef {{ seq: number, priority: number, data: unknown, open?: string[], done?: string[] }} Piece
 * @typedef {Piece & { type: 'skeleton', v: number, id?: string, total?: number, lengths?: Record<string, number> }} Skeleton
 * @typedef {Piece & { type: 'patch', path: string, at?: number, pending?: string }} Patch
 * @typedef {{ type: 'error', seq: number, code: string, message: string, path?: string }} Failure
 * @typedef {{ type: 'edit', seq: number, priority: number, path: string, edit: unknown, base?: string, more?: boolean }} Edit
 * @typedef {{ type: 'complete', seq: number, partial?: boolean, version?: string, base?: string, total?: number }} Complete
 * @typedef {(Skeleton | Patch | Edit | Failure | Complete) & { stream?: string }} Frame
 */

/**
 * @typedef {object} ReadOptions
 * @property {string[]} [rules] Each is `SELECTOR=PRIORITY`. The last one that matches wins.
 * @property {Priority} [priority] Leaves out what is less important, until `more()` is called.
 * @property {boolean} [watch] Stays connected, and follows each later version.
 * @property {Saved<any> | null} [from] What `save()` gave. It is shown at once, and only what has changed is fetched.
 * @property {boolean} [versioned] Asks for a version, for `refresh()` and `save()`. `watch` and `from` imply it.
 * @property {boolean} [sections] Shows each section of an update as it comes, and not only whole versions.
 * @property {string} [at] A JSON Pointer. The document is the value at this place.
 * @property {readonly [from: number, to: number]} [rows] Only these elements or members, from 0 and without `to`.
 * @property {AbortSignal} [signal] Stops the load.
 * @property {number} [idleTimeout] Milliseconds of silence after which a connection counts as lost. Default 45000.
 * @property {number} [retries] New attempts in a row that may bring nothing. Default 3; no limit for a watch; 0 if they would send a body.
 * @property {number} [retryDelay] Milliseconds before the first new attempt; it doubles. Default 500.
 * @property {number} [maxBytes] The most to receive, after decompression. Default 512 MiB.
 * @property {(text: string) => any} [parse] Stands in for `JSON.parse`. `parseBigInts` keeps large integers exact.
 * @property {(frame: Frame) => unknown} [onFrame] Sees each frame once applied. A promise holds back the next.
 */

/** @typedef {(url: string, init: RequestInit) => Promise<Response>} Fetch */

/** @typedef {HeadersInit | (() => HeadersInit | Promise<HeadersInit>)} HeaderOption A function is called for each request. */

/**
 * @typedef {ReadOptions & Omit<RequestInit, 'priority' | 'signal' | 'headers'> & { headers?: HeaderOption, fetch?: Fetch }} LoadOptions
 */

/**
 * @typedef {object} WantOptions
 * @property {number} [from] The first row, counted from 0.
 * @property {number} [to] The row after the last. Without `from` and `to`, the whole value is meant.
 * @property {AbortSignal} [signal] Gives up this want alone.
 */

/**
 * `data` is a document to send, `document` the path of one that the server has, and `topic` the name of a topic.
 * @typedef {ReadOptions & { strategy?: 'auto' | 'flat', encoding?: 'plain' | 'packed' } & (
 *   { data: unknown, document?: undefined, topic?: undefined }
 *   | { document: string, data?: undefined, topic?: undefined }
 *   | { topic: string, data?: undefined, document?: undefined }
 * )} StreamOptions
 */

/**
 * One try at reading a stream.
 * @typedef {object} Attempt
 * @property {{ priority?: Priority, after?: string, since?: string, watch?: boolean, at?: string, rows?: string,
 *   of?: string }} query The stream options that differ from one attempt to the next.
 * @property {number} idleTimeout
 * @property {AbortSignal} signal Fires when the attempt is over, with the error that ended it, if one did.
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
 * The members that `T` names, without its index signatures.
 * @template T
 * @typedef {{ [K in keyof T as string extends K ? never : number extends K ? never : K]: T[K] }} Declared
 */

/**
 * @template T
 * @template {string} Name
 * @typedef {unknown extends T ? T
 *   : T extends readonly (infer E)[] ? E | undefined
 *   : Name extends keyof T ? T[Name] | (Name extends keyof Declared<T> ? never : undefined)
 *   : Name extends `${infer N extends number & keyof T}` ? T[N] | (number extends keyof T ? undefined : never)
 *   : T extends object ? unknown : undefined} Child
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
