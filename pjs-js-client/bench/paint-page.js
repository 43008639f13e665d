// Runs in the browser, for paint.js. Both contenders draw the same first screen of the sample dashboard.
import { load } from '../src/index.js';

const FIRST_ROWS = { from: 0, to: 10 };
const FAR_ROWS = { from: 13_000, to: 13_020 };
/** Milliseconds from the first paint to the jump to far rows. */
const JUMP_DELAY = 300;
/** What a task takes beyond this many milliseconds is blocking time. */
const LONG_TASK_TIME = 50;

const add = (parent, tag, text = '') =>
  parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));

/** Adds a heading, and resolves to the time at which the browser presented the frame that has it (Element Timing). */
function painted(text) {
  add(document.body, 'h3', text).setAttribute('elementtiming', text);
  return new Promise((resolve) => {
    new PerformanceObserver((list) => {
      const entry = list.getEntries().find(({ identifier }) => identifier === text);
      if (entry) resolve(entry.renderTime);
    }).observe({ type: 'element' });
  });
}

function drawRows(orders) {
  const table = add(document.body, 'table');
  for (const order of orders) {
    const row = add(table, 'tr');
    for (const cell of Object.values(order)) add(row, 'td', cell);
  }
}

function drawScreen(title, kpis, daily, orders) {
  const paint = painted(title);
  for (const { label, value } of kpis) add(document.body, 'b', `${label} ${value} `);
  const chart = add(document.body, 'div');
  for (const { visitors } of daily) {
    add(chart, 'i').style.cssText = `display:inline-block;width:8px;height:${visitors / 100}px;background:navy`;
  }
  drawRows(orders);
  return paint;
}

/** Draws as soon as the screen is final, and like an application reads the document whenever more has come. */
async function drawLive(doc) {
  doc.subscribe(() => [doc.get('/orders'), doc.status('/orders'), doc.status('/orders/5000')]);
  const rows = Array.from({ length: FIRST_ROWS.to }, (_, i) => `/orders/${i}`);
  const [title, kpis, daily, ...orders] = await Promise.all(
    ['/title', '/kpis', '/daily', ...rows].map((pointer) => doc.when(pointer)),
  );
  return drawScreen(title, kpis, daily, orders);
}

const CONTENDERS = {
  async plain(url, cache) {
    const response = await fetch(url, { cache, headers: { accept: 'application/json' } });
    const value = await response.json();
    const whole = performance.now();
    const orders = value.orders.slice(FIRST_ROWS.from, FIRST_ROWS.to);
    return { value, whole, paint: await drawScreen(value.title, value.kpis, value.daily, orders) };
  },
  async pjs(url, cache) {
    const doc = load(url, { cache });
    const paint = drawLive(doc);
    return { value: await doc.done, whole: performance.now(), paint: await paint };
  },
};

/** Brings the page to where an application is before it asks for data: its shell is painted, and a connection is open. */
export async function prepare() {
  document.open();
  document.write('<!doctype html><body><b>Shell</b><table><tr><td>Loading</table>');
  document.close();
  await Promise.all([painted('Dashboard'), (await fetch(location.href)).text()]);
}

/** One load. Times are milliseconds from its request. */
export async function measure({ contender, url, cache }) {
  const tasks = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  const start = performance.now();
  const { value, whole, paint } = await CONTENDERS[contender](url, cache);
  // The running task is reported only once it has ended.
  await new Promise((resolve) => setTimeout(resolve, 20));
  const durations = [...tasks, ...observer.takeRecords()].map(({ duration }) => duration);
  const { transferSize, encodedBodySize, contentEncoding } = performance.getEntriesByName(url).at(-1);
  return {
    paint: paint - start,
    whole: whole - start,
    blocking: durations.reduce((sum, duration) => sum + duration - LONG_TASK_TIME, 0),
    longest: Math.max(0, ...durations),
    bytes: encodedBodySize,
    coding: contentEncoding,
    isCached: transferSize === 0,
    rows: value.orders.length + value.eventLog.length,
  };
}

/** Milliseconds from asking for far rows, in the middle of a load, to their paint. */
export async function measureJump({ url }) {
  const doc = load(url, { cache: 'no-store' });
  await drawLive(doc);
  await new Promise((resolve) => setTimeout(resolve, JUMP_DELAY));
  const start = performance.now();
  const orders = await doc.want('/orders', FAR_ROWS);
  if (doc.get('/orders').length > FAR_ROWS.from) throw new Error('the load itself has brought the far rows');
  document.body.replaceChildren();
  const paint = painted(orders[0].id);
  drawRows(orders);
  const time = (await paint) - start;
  doc.close();
  return time;
}
