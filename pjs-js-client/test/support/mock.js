import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

export const NDJSON = { 'content-type': 'application/pjs+ndjson' };

export const skeleton = (data, more) => ({ type: 'skeleton', v: 1, seq: 0, priority: 255, data, ...more });
export const patch = (seq, path, data, more) => ({ type: 'patch', seq, priority: 50, path, data, ...more });
export const edit = (seq, path, change, more) => ({ type: 'edit', seq, priority: 50, path, edit: change, ...more });
export const complete = (seq, more) => ({ type: 'complete', seq, ...more });
export const lines = (...frames) => frames.map((frame) => `${JSON.stringify(frame)}\n`).join('');

/** A promise with its own `open`. */
export function latch() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

/** Serves on loopback until the test ends. `requests` lists what was asked, in order. */
export async function mock(t, handle) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname: path, searchParams: query } = new URL(request.url, 'http://mock');
    const { method, headers, url } = request;
    const seen = { method, headers, url, path, query, body: await text(request), index: requests.length };
    requests.push(seen);
    handle(response, seen);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

/** Serves one text after another as NDJSON, and the last from then on. */
export const answering = (t, ...bodies) =>
  mock(t, (response, { index }) => response.writeHead(200, NDJSON).end(bodies[index] ?? bodies.at(-1)));

/** Serves one NDJSON response that the test writes with `send`. `closed` opens when its connection has gone. */
export async function driven(t) {
  const answer = latch();
  const closed = latch();
  const server = await mock(t, (response) => answer.open(response.writeHead(200, NDJSON).on('close', closed.open)));
  return { ...server, closed, send: async (...frames) => void (await answer).write(lines(...frames)) };
}

/** A `fetch` that gives exactly these pieces, as no socket can be made to. Its body has `getReader()` alone. */
export function inPieces(pieces, type = NDJSON['content-type']) {
  return async () => {
    const left = pieces[Symbol.iterator]();
    const body = { getReader: () => ({ read: async () => left.next() }) };
    return { ok: true, headers: new Headers({ 'content-type': type }), body };
  };
}

export function* cutEvery(size, text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Resolves once a live document meets a condition. */
export function until(doc, condition) {
  return new Promise((resolve) => {
    const check = () => condition() && resolve(unsubscribe());
    const unsubscribe = doc.subscribe(check);
    check();
  });
}

/** Sends frames through a `driven` server, and waits until the document has applied them. */
export async function deliver(server, doc, ...frames) {
  const count = doc.progress.frames + frames.length;
  await server.send(...frames);
  await until(doc, () => doc.progress.frames >= count);
}

/** Serves requests that the test answers one by one. `next()` gives the next, with ways to write frames to it. */
export async function scripted(t) {
  const arrivals = [];
  const arrival = (index) => (arrivals[index] ??= latch());
  let taken = 0;
  const server = await mock(t, (response, request) => {
    const closed = latch();
    response.setHeader('content-type', NDJSON['content-type']).on('close', closed.open);
    const send = (...frames) => void response.write(lines(...frames));
    const end = (...frames) => void response.end(lines(...frames));
    arrival(request.index).open({ ...request, response, closed, send, end });
  });
  return { ...server, next: () => arrival(taken++) };
}
