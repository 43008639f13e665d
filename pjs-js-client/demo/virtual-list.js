// A list that draws only the rows in view, and wants those that the load has not brought yet.
import { byId, element, setText } from './dom.js';
import { display, seconds } from './format.js';
import { createMeter } from './screen.js';

/** @import { LiveDocument } from '/pjs/client/index.js' */
/** @import { Run } from './server.js' */

const ROWS = '/sales';
const COLUMNS = ['id', 'product', 'customer', 'note', 'total'];
/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 28;
const ROWS_IN_VIEW = 13;
/** Milliseconds for which scrolling must rest before rows are fetched. */
const SCROLL_REST = 40;

const viewport = byId('viewport', HTMLElement);
const rowNumber = byId('row', HTMLInputElement);

/** @param {string | number} cell */
const textOf = (cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell);

class VirtualList {
  #doc;
  #onStatus;
  #spacer = element('div', '');
  #window = element('div', 'window');
  #meter = createMeter();
  #wanting = new AbortController();

  /**
   * @param {LiveDocument<any>} doc
   * @param {(text: string) => void} onStatus
   */
  constructor(doc, onStatus) {
    this.#doc = doc;
    this.#onStatus = onStatus;
    for (let i = 0; i < ROWS_IN_VIEW; i++) {
      this.#window.append(element('div', 'row', ...COLUMNS.map(() => element('span', 'slot'))));
    }
    this.#spacer.append(this.#window);
    viewport.replaceChildren(this.#spacer);
    byId('loaded', HTMLElement).replaceChildren(this.#meter.node);
  }

  get #first() {
    return Math.floor(viewport.scrollTop / ROW_HEIGHT);
  }

  paint() {
    const doc = this.#doc;
    const length = doc.length(ROWS) ?? 0;
    const loaded = doc.get(ROWS)?.length ?? 0;
    const first = this.#first;
    this.#spacer.style.height = `${Math.max(length, ROWS_IN_VIEW) * ROW_HEIGHT}px`;
    this.#window.style.transform = `translateY(${first * ROW_HEIGHT}px)`;
    this.#meter.set(loaded / (length || 1));
    setText(
      byId('loaded-note', HTMLElement),
      length ? `The load has ${display(loaded)} of ${display(length)} rows` : '',
    );
    [...this.#window.children].forEach((row, i) => {
      const status = doc.status(`${ROWS}/${first + i}`);
      const sale = status === 'final' ? doc.get(`${ROWS}/${first + i}`) : undefined;
      row.classList.toggle('wanted', !!sale && first + i >= loaded);
      row.querySelectorAll('span').forEach((cell, column) => {
        cell.dataset.status = status;
        setText(cell, sale ? textOf(sale[COLUMNS[column]]) : '');
      });
    });
  }

  /** Fetches the rows in view, and gives up those that were in view before. */
  async wantRowsInView() {
    const from = this.#first;
    const start = performance.now();
    const previous = this.#wanting;
    const { signal } = (this.#wanting = new AbortController());
    const wanted = this.#doc.want(ROWS, { from, to: from + ROWS_IN_VIEW, signal });
    previous.abort();
    try {
      await wanted;
      const behind = from - this.#doc.get(ROWS).length;
      if (behind <= 0 || signal.aborted) return;
      const time = seconds(performance.now() - start);
      this.#onStatus(
        `Row ${display(from + 1)} was there in ${time}, while the load was ${display(behind)} rows short of it.`,
      );
    } catch (error) {
      if (!signal.aborted && !this.#doc.error) this.#onStatus(`These rows must wait for the load: ${error}`);
    }
  }
}

/**
 * Loads the ledger into the list.
 * @param {Run} run
 * @returns {Promise<string>} The outcome in words.
 */
export async function runList({ connection, onFrame, signal, onStatus }) {
  const start = performance.now();
  const doc = connection.load({ signal, onFrame: (frame) => onFrame(performance.now() - start, frame) });
  const list = new VirtualList(doc, onStatus);
  /** @type {number | undefined} */
  let resting;
  const onScroll = () => {
    list.paint();
    clearTimeout(resting);
    resting = setTimeout(() => signal.aborted || list.wantRowsInView(), SCROLL_REST);
  };
  viewport.addEventListener('scroll', onScroll, { signal });
  const unsubscribe = doc.subscribe(() => list.paint());
  signal.addEventListener('abort', () => {
    unsubscribe();
    viewport.replaceChildren();
  });
  viewport.scrollTo(0, 0);
  list.paint();
  onStatus('The list is loading. Drag its scroll bar or go to a row: what is in view is fetched first.');
  await doc.done;
  return `All ${display(doc.length(ROWS))} rows took ${seconds(performance.now() - start)}. Load again, and jump while they arrive.`;
}

byId('jump', HTMLElement).addEventListener('submit', (event) => {
  event.preventDefault();
  viewport.scrollTo(0, (rowNumber.valueAsNumber - 1) * ROW_HEIGHT);
});
