import { put } from './drafts.js';
import { expect } from './error.js';
import { isContainer, isIndex, isObject } from './pointer.js';

/** @import { Drafts, Members } from './drafts.js' */

const MALFORMED = 'an edit is malformed (E1)';
const MISFIT = 'an edit does not fit its value (E1)';
const OUT_OF_RANGE = 'a step is out of range (E3)';

/** @param {unknown} edit */
const verbOf = (edit) => (Array.isArray(edit) ? edit[0] : undefined);

/**
 * Applies an edit (protocol rules E1 to E4). What it does not touch stays the same object, wherever it moves.
 * @param {Drafts} drafts
 * @param {any} value `undefined` for a member that is not there.
 * @param {any} edit
 * @returns {unknown}
 */
export function applyEdit(drafts, value, edit) {
  if (isObject(edit)) {
    expect(isObject(value), MISFIT);
    return Object.keys(edit).length ? editMembers(drafts, drafts.of(value), edit) : value;
  }
  if (!Array.isArray(edit)) return edit;
  const [verb, ...steps] = edit;
  if (verb === 'set' && steps.length === 1) return steps[0];
  expect(value !== undefined, MISFIT);
  if (!edit.length) return value;
  if (verb === 'splice' && Array.isArray(value)) return spliceArray(drafts, value, steps);
  expect(verb === 'splice' || (verb === 'append' && steps.length === 1 && typeof steps[0] === 'string'), MALFORMED);
  expect(typeof value === 'string', MISFIT);
  return join(verb === 'append' ? [value, steps[0]] : spliceString(value, steps));
}

/**
 * @param {Drafts} drafts
 * @param {Members} draft
 * @param {Members} edits
 */
function editMembers(drafts, draft, edits) {
  /** @type {[string, unknown][]} New and moved members that wait for the next one that stays. */
  const added = [];
  /** @param {string} [next] */
  const placeBefore = (next) => added.splice(0).forEach(([name, value]) => drafts.add(draft, name, value, next));
  for (const [name, edit] of Object.entries(edits)) {
    const value = Object.hasOwn(draft, name) ? draft[name] : undefined;
    const verb = verbOf(edit);
    if (verb === 'remove' || verb === 'move') {
      expect(value !== undefined, MISFIT);
      expect(edit.length === (verb === 'move' ? 2 : 1), MALFORMED);
      drafts.remove(draft, name);
      if (verb === 'move') added.push([name, applyEdit(drafts, value, edit[1])]);
    } else if (value === undefined) {
      added.push([name, applyEdit(drafts, value, edit)]);
    } else {
      put(draft, name, applyEdit(drafts, value, edit));
      placeBefore(name);
    }
  }
  placeBefore();
  return draft;
}

/**
 * @param {Drafts} drafts
 * @param {unknown[]} old
 * @param {any[]} steps
 */
function spliceArray(drafts, old, steps) {
  // If every element keeps its position, the many frames that edit a long array share one copy of it.
  const inPlace = steps.every((step) => (typeof step === 'number' ? step >= 0 : isObject(step)));
  const result = inPlace ? drafts.of(old) : drafts.replace(old, []);
  const used = new Uint8Array(inPlace ? 0 : old.length);
  let cursor = 0;
  let length = 0;
  /** @param {number} count */
  const skip = (count) => {
    expect(isIndex(count) && cursor + count <= old.length, OUT_OF_RANGE);
    cursor += count;
  };
  /** @param {number} count */
  const keep = (count) => {
    skip(count);
    if (inPlace) length = cursor;
    for (let i = cursor - count; !inPlace && i < cursor; i++) {
      expect(!used[i]++, 'an element is used twice (E3)');
      result[length++] = old[i];
    }
  };
  for (const step of steps) {
    const verb = verbOf(step);
    if (typeof step === 'number') {
      if (step < 0) skip(-step);
      else keep(step);
    } else if (typeof verb === 'number') {
      expect(step.length === 2, MALFORMED);
      cursor = 0;
      skip(verb);
      keep(step[1]);
    } else if (verb === 'insert') {
      for (const element of step.slice(1)) result[length++] = element;
    } else {
      expect(isContainer(step), MALFORMED);
      keep(1);
      result[length - 1] = applyEdit(drafts, result[length - 1], step);
    }
  }
  keep(old.length - cursor);
  return result;
}

/**
 * The pieces of the new string. Steps count code points.
 * @param {string} old
 * @param {any[]} steps
 */
function spliceString(old, steps) {
  let cursor = 0;
  const pieces = steps.map((step) => {
    if (typeof step === 'string') return step;
    expect(Number.isInteger(step), MALFORMED);
    const start = cursor;
    for (let left = Math.abs(step); left > 0; left--) {
      expect(cursor < old.length, OUT_OF_RANGE);
      cursor += Number(old.codePointAt(cursor)) > 0xffff ? 2 : 1;
    }
    return step > 0 ? old.slice(start, cursor) : '';
  });
  return [...pieces, old.slice(cursor)];
}

/** @param {string[]} pieces */
function join(pieces) {
  let last = '';
  for (const piece of pieces.filter(Boolean)) {
    expect(Number((last + piece[0]).codePointAt(0)) <= 0xffff, 'it joins two lone surrogates (E4)');
    last = piece.slice(-1);
  }
  return pieces.join('');
}
