import { element } from './dom.js';
import { bandOf, BANDS, seconds } from './format.js';

/** @import { Pane } from './pane.js' */

const LEFT = 72;
const RIGHT = 18;
const PLAIN = { top: 20, height: 16 };
const PJS = { top: 62, height: 82 };

/**
 * The first of 1, 2, 5, 10, 20… that is at least this much.
 * @param {number} min
 */
function roundStep(min) {
  const unit = 10 ** Math.floor(Math.log10(min));
  return unit * ([1, 2, 5].find((factor) => factor * unit >= min) ?? 10);
}

/** Both loads on one time axis, with a stroke for each frame: the higher its priority, the taller. */
export class Timeline {
  /** @type {{ time: number, priority: number }[]} */
  #frames = [];
  #canvas = element('canvas', '');

  /** @param {HTMLElement} host */
  constructor(host) {
    const legend = BANDS.map(([name]) => {
      const swatch = element('i', '');
      swatch.style.background = `var(--${name})`;
      return element('li', '', swatch, name);
    });
    this.#canvas.role = 'img';
    host.replaceChildren(this.#canvas, element('ul', 'legend', ...legend));
  }

  /**
   * @param {number} time
   * @param {number} priority
   */
  add(time, priority) {
    this.#frames.push({ time, priority });
  }

  /**
   * @param {number} now
   * @param {Pane} plain
   * @param {Pane} pjs
   */
  paint(now, plain, pjs) {
    const canvas = this.#canvas;
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    canvas.ariaLabel = `Timeline of ${this.#frames.length} frames, coloured by priority`;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    const style = getComputedStyle(canvas);
    /** @param {string} name */
    const use = (name) => (pen.fillStyle = style.getPropertyValue(`--${name}`));
    const span = Math.max(plain.ended ?? now, pjs.ended ?? now, plain.ended && pjs.ended ? 100 : 2000);
    /** @param {number} time */
    const xOf = (time) => LEFT + (time / span) * (width - LEFT - RIGHT);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${style.fontFamily}`;

    pen.textAlign = 'center';
    for (let time = 0; time <= span; time += roundStep((span * 70) / Math.max(width - LEFT, 70))) {
      use('line');
      pen.fillRect(Math.round(xOf(time)), PLAIN.top, 1, PJS.top + PJS.height - PLAIN.top + 4);
      use('muted');
      pen.fillText(`${time / 1000} s`, xOf(time), PJS.top + PJS.height + 18);
    }
    pen.textAlign = 'left';
    pen.fillText('Plain JSON', 0, PLAIN.top + 12);
    pen.fillText('PJS frames', 0, PJS.top + PJS.height - 2);

    use('plain');
    pen.fillRect(LEFT, PLAIN.top + 5, xOf(plain.ended ?? now) - LEFT, PLAIN.height - 10);
    for (const [name] of BANDS) {
      use(name);
      for (const { time, priority } of this.#frames) {
        if (bandOf(priority) !== name) continue;
        const tall = PJS.height * (0.15 + 0.85 * Math.min(priority / 115, 1));
        pen.fillRect(xOf(time), PJS.top + PJS.height - tall, 3, tall);
      }
    }

    for (const { time, top, colour } of [
      { time: plain.firstScreen, top: PLAIN.top, colour: 'ink' },
      { time: pjs.firstScreen, top: PJS.top, colour: 'good' },
    ]) {
      if (time === undefined) continue;
      const isLate = xOf(time) > (width + LEFT) / 2;
      use(colour);
      pen.textAlign = isLate ? 'right' : 'left';
      pen.fillText(
        isLate ? `first screen ${seconds(time)} ▼` : `▼ first screen ${seconds(time)}`,
        xOf(time) + (isLate ? 6 : -4),
        top - 4,
      );
    }
  }
}
