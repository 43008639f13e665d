import { readShortBody } from './body.js';
import { PjsError, wrap } from './error.js';

/** @import { Fetch, HeaderOption } from './types.js' */

const MAX_DETAIL_LENGTH = 500;

/**
 * Adds stream options to a URL, which may be relative, in their `pjs_` spelling. What the URL has stays byte for byte:
 * it may be signed, and a parameter such as `after` or `priority` may be the API's own.
 * @param {string | URL} url
 * @param {Record<string, string | number | boolean | undefined>} options Those that are `undefined` are left out.
 * @param {string[]} [rules]
 */
export function withQuery(url, options, rules = []) {
  let result = `${url}`.split('#')[0];
  for (const [name, value] of [...Object.entries(options), ...rules.map((rule) => ['rule', rule])]) {
    if (value !== undefined) result += `${result.includes('?') ? '&' : '?'}pjs_${name}=${encodeURIComponent(value)}`;
  }
  return result;
}

/**
 * Turns the option `headers` into a function that gives the headers of each request. That takes the type to accept,
 * whether the body is JSON, and a type to accept besides if the caller names none.
 * @param {HeaderOption | undefined} option
 * @returns {(accept: string, hasJsonBody?: boolean, fallback?: string) => Promise<Headers>}
 */
export function headerSource(option) {
  const fixed = typeof option === 'function' ? undefined : new Headers(option);
  return async (accept, hasJsonBody, fallback) => {
    try {
      const headers = new Headers(typeof option === 'function' ? await option() : fixed);
      headers.set('accept', [accept, headers.get('accept') ?? fallback].filter(Boolean).join(', '));
      if (hasJsonBody && !headers.has('content-type')) headers.set('content-type', 'application/json');
      return headers;
    } catch (cause) {
      // Renewing a token needs the network too, so this is tried again.
      throw wrap('network', 'headers', cause);
    }
  };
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
    const { status, statusText, headers } = response;
    const body = await readShortBody(response);
    const detail = body?.detail ?? statusText ?? '';
    const text = typeof detail === 'string' ? detail : JSON.stringify(detail).slice(0, MAX_DETAIL_LENGTH);
    const retryAfter = secondsOf(headers.get('retry-after') ?? '');
    throw new PjsError('http', `${place}: ${status} ${text}`, { status, code: body?.code, retryAfter, body, headers });
  } catch (cause) {
    throw wrap('network', place, cause);
  }
}

/** @param {string} retryAfter Seconds, or a date (RFC 9110, section 10.2.3). */
function secondsOf(retryAfter) {
  const seconds = /[a-z]/i.test(retryAfter) ? Math.ceil((Date.parse(retryAfter) - Date.now()) / 1000) : +retryAfter;
  return seconds > 0 ? seconds : undefined;
}
