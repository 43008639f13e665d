// Chooses a first screen for any document: a title, figures, a chart and a table. A layout holds places, not values.
import { words } from './format.js';
import { childrenOf, countOf, isContainer, pointerOf, selectorOf, valueAt } from './paths.js';

/** @import { Path } from './paths.js' */
/** @typedef {{ path: Path, value: unknown }} Place */
/** @typedef {{ label: string, path: Path, isNumber: boolean }} Field */
/** @typedef {{ path: Path, rows: (string | number)[], columns: Field[] }} Grid The first rows of a collection. */
/**
 * @typedef {object} Figure
 * @property {string | Path} label Words, or where the document has them.
 * @property {Path} path
 * @property {Path} source All that the figure is made from.
 * @property {Path} [unit]
 * @property {Path} [change] In per cent.
 */
/**
 * @typedef {object} Layout
 * @property {Path | undefined} title
 * @property {Figure[]} figures
 * @property {Grid | undefined} chart
 * @property {Grid | undefined} table
 * @property {Path[]} parts The largest collections and the parts that fail, whose progress is shown.
 * @property {Path | undefined} passage Some prose, shown as far as it has come. The first screen does not wait for it.
 */

const FIGURES = 4;
const BARS = 90;
const ROWS = 6;
const COLUMNS = 4;
const PARTS = 4;
/** An object with more members than this, all of them objects, is a collection of records. */
const RECORD_MEMBERS = 20;
const MOST_PLACES = 2000;
const PASSAGE_WORDS = 30;

const NAME = /^(title|name|label|headline|text|product)$/i;
const TITLE = /^(name|title|[^/]+\/title|(store|shop|site|meta|info|profile)\/name)$/i;
const TELLING = /^(revenue|total|amount|price|rating|likes|status|category|author|country)$/i;
const CODE = /^(id|v|version|rank|.*_id|.*_str|cursor)$|[a-z](Ids?|Cursor)$/;

/** @param {Path} path */
const nameAt = (path) => `${path.at(-1) ?? ''}`;

/** @param {Field} field */
const isName = ({ path }) => NAME.test(nameAt(path));

/** @param {unknown} value */
const isCollection = (value) =>
  Array.isArray(value) ||
  (countOf(value) > RECORD_MEMBERS && childrenOf(value, RECORD_MEMBERS).every(([, child]) => isContainer(child)));

/**
 * The places of a value, shallowest first. Collections are not looked into, except for a sole record or a first list.
 * @param {unknown} root
 */
function placesOf(root) {
  /** @type {Place[]} */
  const places = [{ path: [], value: root }];
  for (const { path, value } of places) {
    const isRecords = isCollection(value) && countOf(value) > 1;
    const holdsLists = isRecords && Array.isArray(value) && Array.isArray(value[0]) && value[0].length > ROWS;
    if (isRecords && !holdsLists) continue;
    for (const [step, child] of childrenOf(value, Math.min(holdsLists ? 1 : Infinity, MOST_PLACES - places.length))) {
      places.push({ path: [...path, step], value: child });
    }
  }
  return places;
}

/**
 * The most telling scalars among places, in their order.
 * @param {Place[]} places
 * @param {number} most
 * @param {(place: Place) => number} worth
 * @returns {Field[]}
 */
function fieldsOf(places, most, worth) {
  const scalars = places.filter(({ value }) => !isContainer(value));
  const best = [...scalars].sort((a, b) => worth(b) - worth(a)).slice(0, most);
  return scalars
    .filter((place) => best.includes(place))
    .map(({ path, value }) => {
      const names = path.filter((step) => typeof step === 'string');
      const isVague = /^(value|total|count|name|type|\d+)$/.test(nameAt(names));
      const label = words(...names.slice(isVague ? -2 : -1)) || (path.length ? `#${path.at(-1)}` : 'Value');
      return { label, path, isNumber: typeof value === 'number' };
    });
}

/** @param {Place} place */
function worthAsFigure({ path, value }) {
  if (value === null) return -1;
  if (CODE.test(nameAt(path)) || Math.abs(Number(value)) > 1e11) return 0;
  if (typeof value === 'number') return /change|delta|previous/i.test(nameAt(path)) ? 2 : 3;
  return typeof value === 'string' && value.length < 24 ? 1 : 0;
}

/** @param {Place} place */
function worthAsColumn(place) {
  const { path, value } = place;
  if (typeof value === 'string' && /^https?:|^$/.test(value)) return -1;
  if (typeof value === 'string' && NAME.test(nameAt(path))) return 5 - path.length / 2;
  return Math.min(worthAsFigure(place), 1.5) + Number(TELLING.test(nameAt(path))) - path.length / 4;
}

/**
 * A short list of labelled values if the document has one, else its most telling scalars.
 * @param {Place[]} places
 * @returns {Figure[]}
 */
function figuresOf(places) {
  for (const { path: source, value } of places) {
    if (!Array.isArray(value) || !value.length || value.length > 2 * FIGURES) continue;
    /** @param {RegExp} pattern */
    const member = (pattern) =>
      Object.keys(value[0] ?? {}).find(
        (name) => pattern.test(name) && value.every((row) => valueAt(row, [name]) !== undefined),
      );
    const [label, amount, unit, change] = [NAME, /^value$/, /^unit$/, /^change_?percent$/i].map(member);
    if (!label || !amount) continue;
    return value.slice(0, FIGURES).map((_, i) => ({
      label: [...source, i, label],
      path: [...source, i, amount],
      source,
      unit: unit ? [...source, i, unit] : undefined,
      change: change ? [...source, i, change] : undefined,
    }));
  }
  const telling = places.filter((place) => worthAsFigure(place) > 0);
  return fieldsOf(telling, FIGURES, worthAsFigure).map(({ label, path }) => ({ label, path, source: path }));
}

/**
 * @param {Place} collection
 * @param {number} rows
 * @param {(places: Place[]) => Field[]} choose Picks columns from the places of the first row.
 * @returns {Grid}
 */
function gridOf({ path, value }, rows, choose) {
  const children = childrenOf(value, rows);
  const first = children[0][1];
  const places = Array.isArray(first)
    ? childrenOf(first, COLUMNS).map(([index, cell]) => ({ path: [index], value: cell }))
    : placesOf(first);
  // That a row lacks a member is known only when the row is final, which would hold up the first screen.
  const common = places.filter((place) => children.every(([, row]) => valueAt(row, place.path) !== undefined));
  return { path, rows: children.map(([step]) => step), columns: choose(common) };
}

/**
 * @param {unknown} root The whole document.
 * @param {Path[]} failed The parts that it lacks, because they failed.
 * @returns {Layout}
 */
export function layoutOf(root, failed) {
  const places = placesOf(root);
  const title = places.find(({ path, value }) => typeof value === 'string' && TITLE.test(path.join('/')));
  const collections = places.filter(({ value }) => isCollection(value) && countOf(value) > 1);

  const charts = collections
    .filter(({ value }) => countOf(value) > ROWS)
    .map((place) =>
      gridOf(place, BARS, (cells) =>
        fieldsOf(
          cells.filter((cell) => worthAsFigure(cell) === 3),
          1,
          worthAsColumn,
        ),
      ),
    )
    .filter(({ columns }) => columns.length);
  const chart = charts.find(({ path }) => /series|daily|hourly|trend|history|chart/i.test(path.join())) ?? charts[0];

  const tables = collections
    .map((place) => gridOf(place, ROWS, (cells) => fieldsOf(cells, COLUMNS, worthAsColumn)))
    .filter(({ columns }) => columns.length);
  /** @param {Grid} grid */
  const worthAsTable = ({ path, rows, columns }) =>
    rows.length + Math.min(columns.length, 3) + Number(columns.some(isName)) - (path === chart?.path ? 0.5 : 0);
  const table = tables.sort((a, b) => worthAsTable(b) - worthAsTable(a))[0];
  table?.columns.sort((a, b) => Number(isName(b)) - Number(isName(a)));

  const room = Math.max(PARTS - failed.length, 0);
  const largest = collections.sort((a, b) => countOf(b.value) - countOf(a.value)).slice(0, room);
  const passage = places.find(
    ({ path, value }) =>
      path.length === 1 && typeof value === 'string' && value.split(' ', PASSAGE_WORDS).length === PASSAGE_WORDS,
  );
  return {
    title: title?.path,
    figures: figuresOf(places.filter((place) => place !== title)),
    chart,
    table,
    parts: [...failed, ...places.filter((place) => largest.includes(place)).map(({ path }) => path)].slice(0, PARTS),
    passage: passage?.path,
  };
}

/**
 * The pointers of a grid's cells, row by row.
 * @param {Grid} grid
 */
export const cellsOf = ({ path, rows, columns }) =>
  rows.map((row) => columns.map((column) => pointerOf([...path, row, ...column.path])));

/**
 * Rules that send a layout's first screen before all else.
 * @param {Layout} layout
 */
export function rulesFor({ title, figures, chart, table }) {
  const head = [...(title ? [title] : []), ...new Set(figures.map(({ source }) => source))];
  /** @param {Grid | undefined} grid */
  const selectorsOf = (grid) => {
    if (!grid) return [];
    const { path, rows, columns } = grid;
    if (rows[0] !== 0) return rows.map((row) => selectorOf([...path, row]));
    return columns.map((column) => `${selectorOf(path)}[0:${rows.length}]${selectorOf(column.path).slice(1)}`);
  };
  return [
    ...head.map((path) => `${selectorOf(path)}=critical`),
    ...[chart, table].flatMap(selectorsOf).map((selector) => `${selector}=high`),
  ];
}
