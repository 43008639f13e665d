// Draws a layout from whatever a live document has so far. Both sides of the page use this same code.
import { element, setText } from './dom.js';
import { display, percent, words } from './format.js';
import { cellsOf } from './layout.js';
import { countOf, isContainer, pointerOf } from './paths.js';

/** @import { LiveDocument } from '/pjs/client/index.js' */
/** @import { Figure, Grid, Layout } from './layout.js' */
/** @import { Path } from './paths.js' */

const MAX_PASSAGE_LENGTH = 1000;

/** A bar that fills from the left. */
export function createMeter() {
  const fill = element('i', '');
  return {
    node: element('div', 'meter', fill),
    /** @param {number} share */
    set: (share) => void (fill.style.transform = `scaleX(${Math.min(share, 1)})`),
  };
}

export class Screen {
  /** @type {((doc: LiveDocument) => void)[]} */
  #painters = [];
  /** @type {string[]} What the first screen shows. */
  #pointers = [];

  /**
   * @param {Layout} layout
   * @param {string} name Stands in for a title if the document has none.
   */
  constructor({ title, figures, chart, table, outline, parts, passage }, name) {
    const tiles = figures.map((figure) => this.#figure(figure));
    this.node = element('div', 'screen', element('h3', '', title ? this.#slot(pointerOf(title)) : name));
    if (tiles.length) this.node.append(element('div', 'figures', ...tiles));
    if (chart) this.node.append(this.#chart(chart));
    if (table) this.node.append(this.#table(table));
    if (outline.length) this.node.append(element('div', 'outline', ...outline.map((path) => this.#branch(path))));
    if (parts.length) this.node.append(element('div', 'parts', ...parts.map((path) => this.#part(path))));
    if (passage) this.node.append(this.#passage(passage));
    if (!this.#pointers.length) this.node.append(this.#slot(''));
  }

  /** @param {LiveDocument} doc */
  paint(doc) {
    for (const paint of this.#painters) paint(doc);
  }

  /**
   * Whether all that the first screen shows is known.
   * @param {LiveDocument} doc
   */
  isReady(doc) {
    return this.#pointers.every((pointer) => ['final', 'absent'].includes(doc.status(pointer)));
  }

  /** @param {Figure} figure */
  #figure({ label, path, unit, change }) {
    const name = element('small', '', typeof label === 'string' ? label : this.#slot(pointerOf(label)));
    const head = element('div', 'label', name);
    if (unit) head.append(element('small', 'unit', this.#slot(pointerOf(unit))));
    const tile = element('div', 'figure', head, element('b', '', this.#slot(pointerOf(path))));
    if (change) {
      const pointer = pointerOf(change);
      const trend = element('small', 'trend', this.#slot(pointer, percent));
      this.#painters.push((doc) => trend.classList.toggle('down', Number(doc.get(pointer)) < 0));
      tile.append(trend);
    }
    return tile;
  }

  /** @param {string} pointer */
  #slot(pointer, format = display) {
    const slot = element('span', 'slot');
    slot.dataset.status = 'loading';
    this.#pointers.push(pointer);
    this.#painters.push((doc) => {
      const status = (slot.dataset.status = doc.status(pointer));
      const value = doc.get(pointer);
      // A dash means that the value is absent, so it is shown only once that is certain.
      setText(slot, status === 'absent' ? '–' : value === undefined ? '' : format(value));
    });
    return slot;
  }

  /** @param {Grid} grid */
  #chart(grid) {
    const pointers = cellsOf(grid).flat();
    const bars = pointers.map(() => element('i', ''));
    const caption = [words(...grid.path.slice(-2)), grid.columns[0].label].filter(Boolean).join(' · ');
    const plot = element('div', 'bars', ...bars);
    plot.role = 'img';
    plot.ariaLabel = `Bar chart: ${caption}`;
    this.#pointers.push(...pointers);
    this.#painters.push((doc) => {
      const values = pointers.map((pointer) => doc.get(pointer));
      const known = values.filter((value) => typeof value === 'number').filter(Number.isFinite);
      const low = Math.min(0, ...known);
      const range = Math.max(0, ...known) - low || 1;
      bars.forEach((bar, i) => {
        const value = values[i];
        const arrived = bar.classList.toggle('arrived', typeof value === 'number');
        const height = arrived
          ? Math.max((Number(value) - low) / range, 0.01)
          : Number(doc.status(pointers[i]) === 'loading');
        bar.style.transform = `scaleY(${height})`;
        bar.title = arrived ? display(value) : '';
      });
    });
    return element('div', '', element('h4', '', caption), plot);
  }

  /** @param {Grid} grid */
  #table(grid) {
    const classes = grid.columns.map(({ isNumber }) => (isNumber ? 'number' : ''));
    const head = element('tr', '', ...grid.columns.map(({ label }, i) => element('th', classes[i], label)));
    const rows = cellsOf(grid).map((row) =>
      element('tr', '', ...row.map((pointer, i) => element('td', classes[i], this.#slot(pointer)))),
    );
    const caption = element('caption', '', words(...grid.path.slice(-1)) || 'First rows');
    return element('table', '', caption, element('thead', '', head), element('tbody', '', ...rows));
  }

  /**
   * One line of the outline: a value, or how much a container has so far.
   * @param {Path} path
   */
  #branch(path) {
    const pointer = pointerOf(path);
    const name = element('small', '', `${path.at(-1)}`);
    const note = element('small', '');
    name.style.paddingLeft = `${path.length - 1}em`;
    this.#painters.push((doc) => {
      const status = (note.dataset.status = doc.status(pointer));
      const value = doc.get(pointer);
      const count = `${display(countOf(value))} ${Array.isArray(value) ? 'element' : 'member'}${countOf(value) === 1 ? '' : 's'}`;
      if (isContainer(value)) setText(note, status === 'final' ? count : `${count} so far`);
      else setText(note, status === 'final' ? display(value) : status === 'loading' ? 'waiting' : status);
    });
    return element('div', '', name, note);
  }

  /** @param {Path} path */
  #passage(path) {
    const pointer = pointerOf(path);
    const text = element('p', 'passage');
    this.#painters.push((doc) => {
      text.dataset.status = doc.status(pointer);
      setText(text, `${doc.get(pointer) ?? ''}`.slice(0, MAX_PASSAGE_LENGTH));
    });
    return element('div', '', element('h4', '', words(...path)), text);
  }

  /** @param {Path} path */
  #part(path) {
    const pointer = pointerOf(path);
    const meter = createMeter();
    const note = element('small', '', 'waiting');
    this.#painters.push((doc) => {
      const status = (note.dataset.status = doc.status(pointer));
      const count = countOf(doc.get(pointer));
      const length = doc.length(pointer);
      meter.set(status === 'final' ? 1 : count / (length || Infinity));
      if (status === 'final') setText(note, `all ${display(count)}`);
      else if (status !== 'loading') setText(note, status);
      else if (!count) setText(note, length ? `${display(length)} to come` : 'waiting');
      else if (count === length) setText(note, 'filling in');
      else setText(note, `${display(count)} ${length ? `of ${display(length)}` : 'so far'}`);
    });
    return element('div', 'part', element('span', '', words(...path.slice(-1)) || 'Records'), meter.node, note);
  }
}
