import { put } from './drafts.js';
import { expect } from './error.js';
import { isContainer } from './pointer.js';

const MAX_FORM_DEPTH = 32;
const VALUES_PER_BYTE = 4;

/**
 * Expands the data of a packed patch or edit (protocol rules K1 to K4). As with `JSON.parse`, no container is shared.
 * @param {unknown} packed
 * @param {number} size
 */
export const expand = (packed, size) => new ColumnReader(size).read(packed, 1, 0)[0];

/**
 * The encoding ("form") of a column, which the names of its members identify.
 * @param {any} column
 */
const formOf = (column) => (!isContainer(column) ? 'one' : Array.isArray(column) ? 'list' : `{${Object.keys(column)}}`);

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/**
 * @template T
 * @param {number} count
 * @param {(row: number) => T} valueOf
 */
function rows(count, valueOf) {
  const values = [];
  for (let row = 0; row < count; row++) values.push(valueOf(row));
  return values;
}

/** Reads the columns of one patch. `depth` is always the number of forms around a column. */
class ColumnReader {
  /** How many more values the columns may have. */
  #values;
  /** How many more bytes the data may have. The source text is gone, so each value counts at its minimum size. */
  #bytes;

  /** @param {number} size */
  constructor(size) {
    this.#values = VALUES_PER_BYTE * size;
    this.#bytes = size;
  }

  /**
   * @param {any} column
   * @param {number} count
   * @param {number} depth
   * @returns {any[]}
   */
  read(column, count, depth) {
    const form = this.#checkColumn(column, count, depth++);
    switch (form) {
      case 'one':
        return rows(count, () => this.#copy(column));
      case 'list':
        return rows(count, (row) => this.#copy(column[row]));
      case '{runs,of}':
      case '{pick,of}': {
        const [choices, distinct] = this.#choices(column, count, depth);
        const values = this.read(column.of, distinct, depth);
        const used = new Uint8Array(distinct);
        return choices.map((choice) => {
          if (used[choice]) return this.#copy(values[choice]);
          used[choice] = 1;
          return values[choice];
        });
      }
      case '{deltas}':
        this.#chargeBytes(count);
        return this.#sums(column.deltas, count, depth);
      case '{prefix,of}':
        expect(typeof column.prefix === 'string', '"prefix" is not a string');
        this.#chargeBytes(count * column.prefix.length);
        return this.#strings(column.of, count, depth).map((rest) => column.prefix + rest);
      case '{members}':
        return this.#members(column.members, count, depth);
      case '{tuples}': {
        expect(Array.isArray(column.tuples), '"tuples" is not a list');
        this.#chargeBytes(2 * count);
        const columns = column.tuples.map((/** @type {unknown} */ each) => this.read(each, count, depth));
        return rows(count, (row) => columns.map((/** @type {unknown[]} */ values) => values[row]));
      }
      case '{lengths,of}':
      case '{lengths,names,of}':
        return this.#containers(column, count, depth);
      case '{mix,of}':
        return this.#mix(column, count, depth);
      default:
        throw Error(`${form.slice(0, 40)} is no known form of column`);
    }
  }

  /**
   * @param {any} members
   * @param {number} count
   * @param {number} depth
   */
  #members(members, count, depth) {
    expect(isContainer(members) && !Array.isArray(members), '"members" is not an object');
    this.#chargeBytes(2 * count);
    const objects = rows(count, () => ({}));
    for (const [name, column] of Object.entries(members)) {
      const optional = formOf(column) === '{has,of}';
      if (optional) this.#checkColumn(column, count, depth);
      const has = optional ? this.#counts(column.has, count, depth + 1, 1) : undefined;
      const values = has ? this.read(column.of, sum(has), depth + 1) : this.read(column, count, depth);
      this.#chargeBytes(values.length * (name.length + 3));
      for (let row = 0, next = 0; row < count; row++) if (!has || has[row]) put(objects[row], name, values[next++]);
    }
    return objects;
  }

  /**
   * @param {any} column
   * @param {number} count
   * @param {number} depth
   */
  #containers(column, count, depth) {
    this.#chargeBytes(2 * count);
    const lengths = this.#counts(column.lengths, count, depth, this.#values);
    const names = 'names' in column && this.#strings(column.names, sum(lengths), depth);
    const children = this.read(column.of, sum(lengths), depth);
    let next = 0;
    return lengths.map((length) => {
      if (!names) return children.slice(next, (next += length));
      const object = {};
      for (const last = next + length; next < last; next++) put(object, names[next], children[next]);
      return object;
    });
  }

  /**
   * @param {{ mix: unknown, of: unknown }} column
   * @param {number} count
   * @param {number} depth
   */
  #mix({ mix, of }, count, depth) {
    expect(Array.isArray(of), 'the "of" of "mix" is not a list');
    const choices = this.#counts(mix, count, depth, of.length - 1);
    const counts = of.map(() => 0);
    for (const choice of choices) counts[choice]++;
    const groups = of.map((group, i) => this.read(group, counts[i], depth).values());
    return choices.map((choice) => groups[choice].next().value);
  }

  /**
   * @param {unknown} column
   * @param {number} count
   * @param {number} depth
   * @returns {string[]}
   */
  #strings(column, count, depth) {
    const strings = this.read(column, count, depth);
    expect(
      strings.every((string) => typeof string === 'string'),
      'expected a column of strings',
    );
    return strings;
  }

  /**
   * @param {any} column
   * @param {number} count
   * @param {number} depth
   * @returns {number[]}
   */
  #integers(column, count, depth) {
    const form = this.#checkColumn(column, count, depth++);
    if (form === '{deltas}') return this.#sums(column.deltas, count, depth);
    if (form === '{runs,of}' || form === '{pick,of}') {
      const [choices, distinct] = this.#choices(column, count, depth);
      const values = this.#integers(column.of, distinct, depth);
      return choices.map((choice) => values[choice]);
    }
    expect((form === 'list' ? column : [column]).every(Number.isSafeInteger), 'expected a column of integers');
    return form === 'list' ? column : rows(count, () => column);
  }

  /**
   * A column of integers from 0 to `max`.
   * @param {unknown} column
   * @param {number} count
   * @param {number} depth
   * @param {number} max
   */
  #counts(column, count, depth, max) {
    const counts = this.#integers(column, count, depth);
    expect(
      counts.every((each) => each >= 0 && each <= max),
      'a count or a position is out of range',
    );
    return counts;
  }

  /**
   * @param {unknown} deltas
   * @param {number} count
   * @param {number} depth
   */
  #sums(deltas, count, depth) {
    let total = 0;
    const sums = this.#integers(deltas, count, depth).map((delta) => (total += delta));
    expect(sums.every(Number.isSafeInteger), '"deltas" add up to more than 2^53 - 1');
    return sums;
  }

  /**
   * For each row of `runs` or `pick`, its position in `of`; and how many values `of` has.
   * @param {any} column
   * @param {number} count
   * @param {number} depth
   * @returns {[number[], number]}
   */
  #choices(column, count, depth) {
    if ('pick' in column) {
      const picks = this.#counts(column.pick, count, depth, count - 1);
      return [picks, picks.reduce((highest, pick) => Math.max(highest, pick), -1) + 1];
    }
    expect(Array.isArray(column.runs), '"runs" is not a list');
    const runs = this.#counts(column.runs, column.runs.length, depth, count);
    expect(sum(runs) === count, `"runs" do not add up to ${count}`);
    /** @type {number[]} */
    const choices = [];
    runs.forEach((length, run) => {
      while (length--) choices.push(run);
    });
    return [choices, runs.length];
  }

  /**
   * Checks a column against the limits before anything is allocated for it, and returns its form.
   * @param {any} column
   * @param {number} count
   * @param {number} depth
   */
  #checkColumn(column, count, depth) {
    const form = formOf(column);
    expect((this.#values -= count) >= 0, 'its columns have more values than "size" allows');
    expect(depth < MAX_FORM_DEPTH || form === 'one' || form === 'list', 'its forms are nested too deeply');
    if (form === 'list' && column.length !== count) throw Error(`a list has ${column.length} values, not ${count}`);
    return form;
  }

  /** @param {number} bytes */
  #chargeBytes(bytes) {
    expect((this.#bytes -= bytes) >= 0, 'it expands to more than its "size"');
  }

  /**
   * Counts a value as part of the data, and gives a copy that shares no container with it.
   * @param {any} value
   * @returns {unknown}
   */
  #copy(value) {
    this.#chargeBytes(typeof value === 'string' ? value.length + 2 : 1);
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return value.map((element) => this.#copy(element));
    const copy = {};
    for (const name of Object.keys(value)) {
      this.#chargeBytes(name.length + 3);
      put(copy, name, this.#copy(/** @type {any} */ (value)[name]));
    }
    return copy;
  }
}
