import { byId } from './dom.js';
import { seconds } from './format.js';
import { Pane } from './pane.js';
import { isFailedPart } from './server.js';
import { Timeline } from './timeline.js';

/** @import { LiveDocument } from '/pjs/client/index.js' */
/** @import { AnalyzedDocument, Run } from './server.js' */

/**
 * Loads a document as plain JSON and as PJS at once, and redraws the page until both end or the signal fires.
 * @param {Run} run
 * @param {AnalyzedDocument} subject
 * @param {string[]} rules
 * @returns {Promise<string>} The outcome in words.
 */
export async function runComparison({ connection, loadPlain, signal, onFrame, onStatus }, subject, rules) {
  const plain = new Pane(byId('plain', HTMLElement), 'Plain JSON', subject);
  const pjs = new Pane(byId('pjs', HTMLElement), 'PJS', subject);
  const timeline = new Timeline(byId('timeline', HTMLElement));

  const start = performance.now();
  const now = () => performance.now() - start;
  const docs = [
    loadPlain(),
    connection.load({
      rules,
      onFrame(frame) {
        if ('priority' in frame) timeline.add(now(), frame.priority);
        onFrame(now(), frame);
      },
    }),
  ];
  plain.follow(docs[0], now);
  pjs.follow(docs[1], now);
  const unsubscribe = docs[1].subscribe(() => {
    if (pjs.firstScreen === undefined || signal.aborted) return;
    unsubscribe();
    if (docs[0].state !== 'loading') return;
    onStatus(
      `PJS had its first screen in ${seconds(pjs.firstScreen)}. The plain side is still waiting for its last byte…`,
    );
  });
  const stop = () => docs.forEach((doc) => doc.close());
  signal.addEventListener('abort', stop);

  function paint() {
    if (signal.aborted) return;
    plain.paint(now());
    pjs.paint(now());
    timeline.paint(now(), plain, pjs);
  }
  let animation = requestAnimationFrame(function again() {
    animation = requestAnimationFrame(again);
    paint();
  });
  addEventListener('resize', paint, { signal });
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', paint, { signal });

  try {
    await Promise.all(docs.map((doc) => doc.done.catch((error) => isFailedPart(error) || Promise.reject(error))));
    return docs.some((doc) => doc.error) ? describeFailure(docs[0], docs[1], pjs) : describeTimings(plain, pjs);
  } finally {
    stop();
    await Promise.allSettled(docs.map((doc) => doc.done));
    cancelAnimationFrame(animation);
    paint();
  }
}

/**
 * @param {LiveDocument} plain
 * @param {LiveDocument} frames
 * @param {Pane} pjs
 */
function describeFailure(plain, frames, pjs) {
  const first = pjs.firstScreen === undefined ? '' : `First screen in ${seconds(pjs.firstScreen)} with PJS. `;
  const withPjs = frames.error ? `The part ${frames.error.path} failed, and the rest arrived` : 'All of it arrived';
  return `${first}${withPjs}. Plain JSON brought ${plain.error ? `nothing but status ${plain.error.status}` : 'all of it'}.`;
}

/**
 * @param {Pane} plain
 * @param {Pane} pjs
 */
function describeTimings(plain, pjs) {
  const [before, after, plainEnd, pjsEnd] = [plain.firstScreen, pjs.firstScreen, plain.ended, pjs.ended].map(Number);
  const gain = before / after;
  const verdict = gain >= 1.1 ? `${gain.toFixed(gain < 10 ? 1 : 0)} times as fast` : 'no real gain here';
  return (
    `First screen in ${seconds(after)} with PJS and ${seconds(before)} without: ${verdict}. ` +
    `The whole document took ${seconds(pjsEnd)} and ${seconds(plainEnd)}.`
  );
}
