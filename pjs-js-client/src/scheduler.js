/** Frames above this priority are urgent: the page is painted with them before the rest is worked through. */
const MEDIUM_PRIORITY = 50;
/** Milliseconds of work in one task. Browsers count a task of 50 as long, and rendering needs its share. */
const MAX_TASK_TIME = 12;
const MAX_URGENT_TASK_TIME = 30;
/** A tab that is hidden meanwhile never paints. */
const PAINT_TIMEOUT = 100;

/** @type {number | undefined} When the running task applied its first frame, of any document. */
let taskStart;
/** @type {Promise<void> | undefined} */
let taskEnd;
let hasUrgentFrames = false;

/**
 * Resolves in a new task. Unlike a timer, a message is not delayed in a hidden tab.
 * @returns {Promise<void>}
 */
const nextTask = () =>
  new Promise((resolve) => {
    if (!globalThis.MessageChannel) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });

/**
 * Called after each frame. Says whether the running task has taken long enough. Frames from a cache or a fast link are
 * all there at once, and would otherwise be applied in one task.
 * @param {number} [priority] That of the frame.
 */
export function shouldYield(priority = 0) {
  if (taskStart === undefined) {
    taskStart = performance.now();
    taskEnd = nextTask().then(() => {
      taskStart = undefined;
      hasUrgentFrames = false;
    });
  }
  const isUrgent = priority > MEDIUM_PRIORITY;
  hasUrgentFrames ||= isUrgent;
  return performance.now() - taskStart > (isUrgent ? MAX_URGENT_TASK_TIME : MAX_TASK_TIME);
}

/** Lets other tasks run, and first lets the browser paint if this task has applied urgent frames. */
export async function yieldToPage() {
  if (hasUrgentFrames && globalThis.document?.hidden === false) {
    await new Promise((resolve) => {
      globalThis.requestAnimationFrame(resolve);
      setTimeout(resolve, PAINT_TIMEOUT);
    });
    // An animation frame comes just before the paint.
    await nextTask();
  }
  await taskEnd;
}
