// All the requests that the page makes.
import { createHttpTransport, createWebSocketTransport, load, PjsClient, PjsError } from '/pjs/client/index.js';
import { size } from './format.js';
import { layoutOf } from './layout.js';
import { pathOf } from './paths.js';

/** @import { Frame, LiveDocument, LoadOptions } from '/pjs/client/index.js' */
/** @import { Layout } from './layout.js' */
/** @typedef {{ name: string, bytes: number, url: string, file?: undefined } | { name: string, bytes: number, file: File }} Choice */
/** @typedef {Choice & { layout: Layout, data: unknown }} AnalyzedDocument A choice that has been read. */
/** @typedef {{ load: (options: LoadOptions) => LiveDocument<any>, close: () => Promise<void> }} Connection */
/**
 * What a view needs to load its document over the chosen link.
 * @typedef {object} Run
 * @property {Connection} connection Loads it as frames.
 * @property {() => LiveDocument<any>} loadPlain
 * @property {AbortSignal} signal Fires when another run starts.
 * @property {(time: number, frame: Frame) => void} onFrame
 * @property {(text: string) => void} onStatus
 */

/** The page holds a document three times over, and a file must fit in a request. */
const MAX_DOCUMENT_BYTES = 32 * 2 ** 20;

/**
 * Whether a load failed only because a late value did.
 * @param {unknown} error
 */
export const isFailedPart = (error) => error instanceof PjsError && /^part_/.test(error.code ?? '');

export class Server {
  /** @type {Record<string, string>} */
  #headers;

  /** @param {string} key An API key, or nothing. */
  constructor(key) {
    this.#headers = key ? { authorization: `Bearer ${key}` } : {};
  }

  /** @returns {Promise<Choice[]>} */
  async list() {
    /** @type {{ documents: { path: string, bytes: number, url: string }[] }} */
    const { documents } = await this.#plain('/pjs/docs').done;
    return documents.map(({ path, bytes, url }) => ({ name: path, bytes, url }));
  }

  /**
   * Reads a document at full speed, to choose its first screen.
   * @param {Choice} choice
   * @returns {Promise<AnalyzedDocument>}
   */
  async analyze(choice) {
    if (choice.bytes > MAX_DOCUMENT_BYTES) {
      throw new Error(
        `${choice.name} has ${size(choice.bytes)}, and this page takes up to ${size(MAX_DOCUMENT_BYTES)}`,
      );
    }
    const doc = this.loadPlain(choice, '');
    try {
      const data = await doc.done;
      return { ...choice, bytes: doc.progress.bytes, layout: layoutOf(data, []), data };
    } catch (error) {
      if (choice.file || !isFailedPart(error)) throw error;
      return { ...choice, ...(await this.#analyzeDespiteFailures(choice.url)) };
    }
  }

  /**
   * Loads the document as frames, since plain JSON returns nothing when a late value fails.
   * @param {string} url
   */
  async #analyzeDespiteFailures(url) {
    /** @type {string[]} */
    const failed = [];
    const doc = load(url, {
      headers: this.#headers,
      retries: 0,
      onFrame: (frame) => void (frame.type === 'error' && frame.path && failed.push(frame.path)),
    });
    await doc.done.catch((error) => (isFailedPart(error) ? undefined : Promise.reject(error)));
    return { layout: layoutOf(doc.value, failed.map(pathOf)), data: doc.value };
  }

  /**
   * @param {Choice} choice
   * @param {string} link The query parameters that make the server simulate a slow link.
   */
  loadPlain(choice, link) {
    return this.#plain(`${choice.file ? '/pjs/demo/echo' : choice.url}?${link}`, choice.file);
  }

  /**
   * Connects, as plain HTTP already has, so that neither side's time includes a handshake.
   * @param {Choice & { data?: unknown }} subject
   * @param {string} link
   * @param {string} transport
   * @returns {Promise<Connection>}
   */
  async connect({ name, file, data }, link, transport) {
    const isSocket = transport === 'websocket';
    const client = new PjsClient({
      transport: isSocket
        ? createWebSocketTransport({ url: () => this.#socketUrl(link) })
        : createHttpTransport({
            baseUrl: '',
            format: transport === 'sse' ? 'sse' : 'ndjson',
            headers: this.#headers,
            // Sessions are not throttled, so a file goes to /pjs/encode.
            fetch: (url, init) => send(`${file ? url.replace(/^[^?]*/, '/pjs/encode') : url}&${link}`, init, file),
          }),
    });
    if (isSocket) await client.connect();
    return {
      load: (options) => client.load({ retries: 0, ...options, ...(file && isSocket ? { data } : { document: name }) }),
      close: () => client.close(),
    };
  }

  /** @param {string} link */
  async #socketUrl(link) {
    const url = `${location.origin.replace(/^http/, 'ws')}/pjs/ws?${link}`;
    if (!this.#headers.authorization) return url;
    const { ticket } = await this.#plain('/pjs/tickets', undefined, 'POST').done;
    return `${url}&ticket=${encodeURIComponent(ticket)}`;
  }

  /**
   * Asks for plain JSON: one download, then one `JSON.parse`.
   * @param {string} url
   * @param {File} [file]
   * @param {string} [method]
   * @returns {LiveDocument<any>}
   */
  #plain(url, file, method) {
    const headers = { ...this.#headers, accept: 'application/json' };
    return load(url, { method, retries: 0, fetch: (address, init) => send(address, { ...init, headers }, file) });
  }
}

/**
 * Fetches without the browser cache, and posts the file if there is one.
 * @param {string} url
 * @param {RequestInit} init
 * @param {File | undefined} file
 */
function send(url, init, file) {
  const headers = new Headers(init.headers);
  if (file) headers.set('content-type', 'application/json');
  return fetch(url, { ...init, headers, cache: 'no-store', ...(file && { method: 'POST', body: file }) });
}
