import { readShortJson } from './body.js';
import { PjsError, wrap } from './error.js';

/** @import { Fetch } from './types.js' */

/**
 * Sets parameters in the query of a URL, which may be relative. The others stay byte for byte, as signed URLs need.
 * @param {string | URL} url
 * @param {Record<string, string | number | undefined>} parameters Those that are `undefined` are left alone.
 * @param {string[]} [rules] Come after any that the URL has.
 */
export function withQuery(url, parameters, rules = []) {
  const [path, query = ''] = `${url}`.split('#')[0].split(/\?(.*)/);
  let pairs = query.split('&');
  for (const [name, value] of Object.entries(parameters)) {
    if (value !== undefined) {
      pairs = [...pairs.filter((pair) => !pair.startsWith(`${name}=`)), `${name}=${encodeURIComponent(value)}`];
    }
  }
  const all = [...pairs, ...rules.map((rule) => `rule=${encodeURIComponent(rule)}`)].filter((pair) => pair).join('&');
  return all ? `${path}?${all}` : path;
}

/**
 * Makes a request, and turns a refusal into an error.
 * @param {string} url
 * @param {RequestInit} init
 * @param {Fetch} [send]
 */
export async function request(url, init, send = fetch) {
  // The query may hold a ticket, and messages end up in logs.
  const place = url.split('?')[0];
  try {
    const response = await send(url, init);
    if (response.ok) return response;
    const { status } = response;
    const problem = await readShortJson(response);
    throw new PjsError('http', `${place}: ${status} ${problem?.detail ?? response.statusText}`, {
      status,
      code: problem?.code,
      retryAfter: Number(response.headers.get('retry-after')) || undefined,
    });
  } catch (cause) {
    throw wrap('network', place, cause);
  }
}
