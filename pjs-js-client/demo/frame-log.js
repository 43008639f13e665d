import { element, setText } from './dom.js';
import { bandOf, display, seconds } from './format.js';

/** @import { Frame } from '/pjs/client/index.js' */

const MAX_FRAMES = 300;
const MAX_TEXT_LENGTH = 3000;

/** Lists the frames of a load as they arrive. Each opens to show its JSON. */
export class FrameLog {
  #count = 0;
  #list = element('div', 'frames');
  #note = element('small', '', 'None yet');

  /** @param {HTMLElement} host */
  constructor(host) {
    host.replaceChildren(this.#note, this.#list);
  }

  /**
   * @param {number} time
   * @param {Frame} frame
   */
  add(time, frame) {
    const isListed = ++this.#count <= MAX_FRAMES;
    setText(this.#note, `${display(this.#count)} so far${isListed ? '' : `; these are the first ${MAX_FRAMES}`}`);
    if (!isListed) return;
    const priority = element('span', 'priority', 'priority' in frame ? `${frame.priority}` : '');
    if ('priority' in frame) priority.style.borderColor = `var(--${bandOf(frame.priority)})`;
    const place = 'path' in frame ? `${frame.path || '(root)'}${'at' in frame ? ` from ${frame.at}` : ''}` : '';
    const cells = [seconds(time), frame.type, place].map((text) => element('span', '', text));
    const text = element('pre', '');
    const entry = element('details', '', element('summary', '', priority, ...cells), text);
    entry.addEventListener('toggle', () => {
      const json = JSON.stringify(frame);
      const left = json.length - MAX_TEXT_LENGTH;
      setText(text, left > 0 ? `${json.slice(0, MAX_TEXT_LENGTH)}… and ${display(left)} more characters` : json);
    });
    this.#list.append(entry);
  }
}
