import { put } from './drafts.js';
import { expect } from './error.js';
import { isContainer, isIndex } from './pointer.js';

/** @import { Drafts, Members } from './drafts.js' */

/** An object with more members than this is not built anew for each patch. */
const WIDE_OBJECT_MEMBERS = 64;
/** More arguments than this could overflow the stack. */
const MAX_ARGUMENTS = 10_000;

/** @type {WeakSet<object>} Wide drafts, whose members are too many to count for each patch. */
const wide = new WeakSet();

/**
 * Merges the data of a patch into a value (protocol rules M1 to M3).
 * @param {Drafts} drafts
 * @param {any} current
 * @param {any} data
 * @returns {unknown} `current` itself if nothing changed, or if it is a draft that was changed in place.
 */
export function merge(drafts, current, data, at = 0) {
  if (data === null) return current;
  const isArray = Array.isArray(data);
  expect(isContainer(current) && isContainer(data) && isArray === Array.isArray(current), 'it overwrites a value');
  if (isArray) return mergeArray(drafts, /** @type {unknown[]} */ (current), data, at);
  const names = Object.keys(data);
  // Data that names nothing only holds a position in an array, and must leave the object as it is.
  if (!names.length) return current;
  const present = wide.has(current) ? undefined : Object.keys(current);
  return present && present.length <= WIDE_OBJECT_MEMBERS
    ? mergeNarrowObject(drafts, current, present, data, names)
    : mergeWideObject(drafts, drafts.of(current), data, names);
}

/**
 * @param {Drafts} drafts
 * @param {unknown[]} current
 * @param {unknown[]} data
 * @param {number} at
 */
function mergeArray(drafts, current, data, at) {
  expect(isIndex(at) && at <= current.length, `"at" is ${at}, not 0 to ${current.length}`);
  let draft;
  let i = 0;
  for (; i < data.length && at < current.length; i++, at++) {
    const merged = merge(drafts, current[at], data[i]);
    if (merged !== current[at]) {
      draft ??= drafts.of(current);
      draft[at] = merged;
    }
  }
  for (; i < data.length; i += MAX_ARGUMENTS) {
    draft ??= drafts.of(current);
    draft.push(...data.slice(i, i + MAX_ARGUMENTS));
  }
  return draft ?? current;
}

/**
 * Builds the object anew, in its order, which keeps it in the engine's fast form.
 * @param {Drafts} drafts
 * @param {Members} current
 * @param {string[]} present The names of `current`.
 * @param {Members} data
 * @param {string[]} names Those of `data`.
 */
function mergeNarrowObject(drafts, current, present, data, names) {
  /** @type {Members} */
  const result = {};
  /** @type {string[]} New members that wait for the next present one. */
  let added = [];
  let changed = false;
  let holdsDraft = drafts.has(current);
  let copied = 0;
  /** @param {string} [next] */
  const fillUpTo = (next) => {
    for (; present[copied] !== next; copied++) {
      expect(copied < present.length, 'it moves a member');
      put(result, present[copied], current[present[copied]]);
    }
    for (const name of added) put(result, name, data[name]);
    added = [];
  };
  for (const name of names) {
    if (Object.hasOwn(current, name)) {
      const merged = merge(drafts, current[name], data[name]);
      if (merged !== current[name]) {
        changed = true;
        holdsDraft ||= drafts.has(merged);
      }
      fillUpTo(name);
      put(result, name, merged);
      copied++;
    } else {
      added.push(name);
      changed = true;
    }
  }
  if (!changed) return current;
  fillUpTo();
  return holdsDraft ? drafts.replace(current, result) : result;
}

/**
 * @param {Drafts} drafts
 * @param {Members} draft
 * @param {Members} data
 * @param {string[]} names Those of `data`.
 */
function mergeWideObject(drafts, draft, data, names) {
  /** @type {string[]} New members that wait for the next present one. */
  const added = [];
  /** @param {string} [next] */
  const placeBefore = (next) => added.splice(0).forEach((name) => drafts.add(draft, name, data[name], next));
  wide.add(draft);
  for (const name of names) {
    if (Object.hasOwn(draft, name)) {
      put(draft, name, merge(drafts, draft[name], data[name]));
      placeBefore(name);
    } else {
      added.push(name);
    }
  }
  placeBefore();
  return draft;
}
