import { load } from '../src/index.js';

const CHUNK_BYTES = 65_536;
const MIN_ROUNDS = 10;

/** Bytes in memory, in pieces as a socket gives them. */
export function chunksOf(bytes) {
  const count = Math.ceil(bytes.length / CHUNK_BYTES);
  return Array.from(
    { length: count },
    (_, i) => new Uint8Array(bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES)),
  );
}

export function loadFrom(content) {
  const headers = new Map([['content-type', 'application/pjs+ndjson']]);
  return load('/', { fetch: async () => ({ ok: true, headers, ...content }) });
}

export function bodyOf(chunks) {
  const left = chunks.values();
  return { getReader: () => ({ read: async () => left.next() }) };
}

/** The median or least milliseconds of each. They take turns, and the first half of the rounds only warms up. */
export async function timeInterleaved(runs, { millis = 3500, least = false } = {}) {
  const times = runs.map(() => []);
  for (const end = performance.now() + millis; performance.now() < end || times[0].length < MIN_ROUNDS;) {
    // In a new order each round, so that none always pays for collecting the same neighbour's garbage.
    for (const i of [...runs.keys()].sort(() => Math.random() - 0.5)) {
      const start = performance.now();
      await runs[i]();
      times[i].push(performance.now() - start);
    }
  }
  return times.map((all) => all.slice(all.length >> 1).sort((a, b) => a - b)[least ? 0 : all.length >> 2]);
}
