// The same changing prices twice: polled as plain JSON, and watched.
import { byId, element, setText } from './dom.js';
import { seconds, size } from './format.js';

/** @import { Run } from './server.js' */
/** @typedef {{ updatedAt?: string, prices?: readonly { sku?: string, product?: string, price?: number }[] }} Ticker */

const ROWS = 12;
/** Milliseconds from the start of one poll to that of the next. The sample changes as often. */
const POLL_INTERVAL = 1000;
const REDRAW_INTERVAL = 100;

/** One side: the first prices, the bytes that they have cost, and how old they are. */
class Board {
  bytes = 0;
  /** @type {Ticker} */
  #ticker = {};
  #received = element('b', 'received');
  #age = element('b', '');
  #rows = Array.from({ length: ROWS }, () => [element('td', ''), element('td', ''), element('td', 'number')]);

  /**
   * @param {HTMLElement} host
   * @param {string} title
   * @param {string} note
   */
  constructor(host, title, note) {
    /** @type {(label: string, value: HTMLElement) => HTMLElement} */
    const gauge = (label, value) => element('div', 'clock stopped', element('small', '', label), value);
    const heading = element('div', '', element('h2', '', title), element('small', '', note));
    const table = element('table', '', ...this.#rows.map((cells) => element('tr', '', ...cells)));
    host.replaceChildren(
      element('header', '', heading, gauge('Received', this.#received), gauge('Age', this.#age)),
      element('div', 'board', table),
    );
    this.show({});
  }

  /** @param {Ticker} ticker */
  show(ticker) {
    this.#rows.forEach(([product, sku, price], i) => {
      const [before, now] = [this.#ticker, ticker].map(({ prices }) => prices?.[i]);
      setText(product, now?.product ?? '\u00a0');
      setText(sku, now?.sku ?? '');
      setText(price, now?.price?.toFixed(2) ?? '');
      const change = Number(now?.price) - Number(before?.price);
      if (change) price.dataset.trend = change > 0 ? 'up' : 'down';
    });
    this.#ticker = ticker;
    this.showGauges();
  }

  showGauges() {
    const { updatedAt } = this.#ticker;
    setText(this.#received, size(this.bytes));
    setText(this.#age, updatedAt ? seconds(Date.now() - Date.parse(updatedAt)) : '–');
  }
}

/**
 * Polls until the signal fires, one request at a time.
 * @param {Board} board
 * @param {Run} run
 */
async function poll(board, { loadPlain, signal }) {
  while (!signal.aborted) {
    const next = new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
    const doc = loadPlain();
    const stop = () => doc.close();
    signal.addEventListener('abort', stop);
    const ticker = await doc.done.finally(() => signal.removeEventListener('abort', stop));
    board.bytes += doc.progress.bytes;
    board.show(ticker);
    await next;
  }
}

/**
 * Follows the ticker both ways, until the signal fires or either fails.
 * @param {Run} run
 * @returns {Promise<string>}
 */
export async function runLive(run) {
  const { connection, onFrame, signal, onStatus } = run;
  const polled = new Board(byId('polled', HTMLElement), 'Plain JSON', 'polled every second');
  const watched = new Board(byId('watched', HTMLElement), 'PJS', 'watched');
  const start = performance.now();
  const doc = connection.load({
    watch: true,
    retries: undefined,
    signal,
    onFrame: (frame) => onFrame(performance.now() - start, frame),
  });
  async function watch() {
    let first = 0;
    let updates = 0;
    for await (const ticker of doc) {
      watched.bytes = doc.progress.bytes;
      watched.show(ticker);
      if (first) {
        const each = size(Math.round((watched.bytes - first) / ++updates));
        onStatus(`A change costs the watcher ${each}, and the poller the whole ${size(first)} again, both unzipped.`);
      } else if (doc.version) {
        first = watched.bytes;
      }
    }
  }
  onStatus('Loading the prices both ways…');
  const timer = setInterval(() => [polled, watched].forEach((board) => board.showGauges()), REDRAW_INTERVAL);
  try {
    await Promise.all([poll(polled, run), watch()]);
    return 'Stopped.';
  } finally {
    clearInterval(timer);
  }
}
