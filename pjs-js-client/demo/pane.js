import { element, setText } from './dom.js';
import { seconds, size } from './format.js';
import { createMeter, Screen } from './screen.js';

/** @import { LiveDocument } from '/pjs/client/index.js' */
/** @import { AnalyzedDocument } from './server.js' */

/**
 * @param {string} className
 * @param {string} label
 */
function createClock(className, label) {
  const time = element('b', '', seconds(0));
  const node = element('div', `clock ${className}`, element('small', '', label), time);
  return {
    node,
    /**
     * @param {number | undefined} stopped
     * @param {number | string} running The time so far, or why there is none.
     */
    set(stopped, running) {
      const shown = stopped ?? running;
      node.classList.toggle('stopped', stopped !== undefined);
      setText(time, typeof shown === 'number' ? seconds(shown) : shown);
    },
  };
}

/** One side of the comparison: a screen, and the clocks that time it. */
export class Pane {
  /** @type {number | undefined} Milliseconds until all that the screen shows had arrived. */
  firstScreen;
  /** @type {number | undefined} Milliseconds until the load ended, in any way. */
  ended;
  /** @type {LiveDocument | undefined} */
  #doc;
  #changed = false;
  #screen;
  #bytes;
  #first = createClock('first', 'First screen');
  #whole = createClock('whole', 'Complete');
  #meter = createMeter();
  #note = element('small', '', 'waiting');

  /**
   * @param {HTMLElement} host
   * @param {string} title
   * @param {AnalyzedDocument} subject
   */
  constructor(host, title, { layout, name, bytes }) {
    this.#screen = new Screen(layout, name);
    this.#bytes = bytes;
    const heading = element('div', '', element('h2', '', title), this.#note);
    const header = element('header', '', heading, this.#first.node, this.#whole.node);
    host.replaceChildren(header, this.#meter.node, this.#screen.node);
  }

  /**
   * The clocks stop when data arrives, not when it is drawn, so they hold in a hidden tab too.
   * @param {LiveDocument} doc
   * @param {() => number} now
   */
  follow(doc, now) {
    this.#doc = doc;
    doc.subscribe(() => {
      const time = now();
      this.#changed = true;
      if (this.firstScreen === undefined && this.#screen.isReady(doc)) this.firstScreen = time;
      if (doc.state !== 'loading') this.ended ??= time;
    });
  }

  /** @param {number} now */
  paint(now) {
    const doc = this.#doc;
    if (!doc) return;
    const running = doc.error
      ? doc.error.kind === 'aborted'
        ? 'stopped'
        : doc.error.path
          ? 'in part'
          : 'failed'
      : now;
    this.#first.set(this.firstScreen, running);
    this.#whole.set(doc.error ? undefined : this.ended, running);
    if (!this.#changed) return;
    this.#changed = false;
    this.#screen.paint(doc);
    this.#meter.set(doc.state === 'complete' ? 1 : Math.min(doc.progress.bytes / this.#bytes, 0.99));
    setText(this.#note, `${size(doc.progress.bytes)} received, unzipped`);
  }
}
