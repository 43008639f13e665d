// Chooses a first screen for any document: a title, figures, a chart and a table. A layout holds paths, not values.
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
 * @property {Path[]} outline A tree of the first places, which stands in for a chart in a large document without a series.
 * @property {Path[]} parts The largest collections and the parts that fail, whose progress is shown.
 * @property {Path | undefined} passage Some prose, shown as far as it has come. The first screen does not wait for it.
 */

const MAX_FIGURES = 4;
const MAX_BARS = 90;
const MAX_ROWS = 6;
const MAX_COLUMNS = 4;
const MAX_PARTS = 4;
const MAX_OUTLINE_ROWS = 12;
/** Bars that differ by less than this share of their height look like a flat line. */
const MIN_CHART_RANGE = 0.05;
/** An object with more members than this, all of them objects, is a collection of records. */
const RECORD_MEMBERS = 20;
const MAX_PLACES = 2000;
const PASSAGE_WORDS = 30;

const NAME = /^(title|name|label|headline|text|product)$/i;
const TITLE = /^(name|title|[^/]+\/title|(store|shop|site|meta|info|profile)\/name)$/i;
const INFORMATIVE_NAME = /^(revenue|total|amount|price|rating|likes|status|category|author|country)$/i;
const IDENTIFIER_NAME = /^(id|v|version|rank|.*_id|.*_str|cursor)$|[a-z](Ids?|Cursor)$/;

/** @param {Path} path */
const nameAt = (path) => `${path.at(-1) ?? ''}`;

/** @param {Field} field */
const isName = ({ path }) => NAME.test(nameAt(path));

/** @param {Place} place */
const isKeyedById = ({ path }) => path.some((step) => typeof step === 'string' && /^\d+$/.test(step));

/** @param {unknown} value */
const isCollection = (value) =>
  Array.isArray(value) ||
  (countOf(value) > RECORD_MEMBERS && childrenOf(value, RECORD_MEMBERS).every(([, child]) => isContainer(child)));

/**
 * The nested values with their paths ("places"), shallowest first. Collections are not looked into, except for a sole record or a first list.
 * @param {unknown} root
 */
function placesOf(root) {
  /** @type {Place[]} */
  const places = [{ path: [], value: root }];
  for (const { path, value } of places) {
    const isRecords = isCollection(value) && countOf(value) > 1;
    const holdsLists = isRecords && Array.isArray(value) && Array.isArray(value[0]) && value[0].length > MAX_ROWS;
    if (isRecords && !holdsLists) continue;
    for (const [step, child] of childrenOf(value, Math.min(holdsLists ? 1 : Infinity, MAX_PLACES - places.length))) {
      places.push({ path: [...path, step], value: child });
    }
  }
  return places;
}

/**
 * The highest-scoring scalars, in document order.
 * @param {Place[]} places
 * @param {number} limit
 * @param {(place: Place) => number} score
 * @returns {Field[]}
 */
function fieldsOf(places, limit, score) {
  const scalars = places.filter(({ value }) => !isContainer(value));
  const best = [...scalars].sort((a, b) => score(b) - score(a)).slice(0, limit);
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
function figureScore({ path, value }) {
  if (value === null) return -1;
  if (IDENTIFIER_NAME.test(nameAt(path)) || Math.abs(Number(value)) > 1e11) return 0;
  if (typeof value === 'number') return /change|delta|previous/i.test(nameAt(path)) ? 2 : 3;
  return typeof value === 'string' && value.length < 24 ? 1 : 0;
}

/** @param {Place} place */
function columnScore(place) {
  const { path, value } = place;
  if (typeof value === 'string' && /^https?:|^$/.test(value)) return -1;
  if (typeof value === 'string' && NAME.test(nameAt(path))) return 5 - path.length / 2;
  return Math.min(figureScore(place), 1.5) + Number(INFORMATIVE_NAME.test(nameAt(path))) - path.length / 4;
}

/**
 * A short list of labelled values if the document has one, else its highest-scoring scalars.
 * @param {Place[]} places
 * @returns {Figure[]}
 */
function figuresOf(places) {
  for (const { path: source, value } of places) {
    if (!Array.isArray(value) || !value.length || value.length > 2 * MAX_FIGURES) continue;
    /** @param {RegExp} pattern */
    const member = (pattern) =>
      Object.keys(value[0] ?? {}).find(
        (name) => pattern.test(name) && value.every((row) => valueAt(row, [name]) !== undefined),
      );
    const [label, amount, unit, change] = [NAME, /^value$/, /^unit$/, /^change_?percent$/i].map(member);
    if (!label || !amount) continue;
    return value.slice(0, MAX_FIGURES).map((_, i) => ({
      label: [...source, i, label],
      path: [...source, i, amount],
      source,
      unit: unit ? [...source, i, unit] : undefined,
      change: change ? [...source, i, change] : undefined,
    }));
  }
  const telling = places.filter((place) => figureScore(place) > 0);
  return fieldsOf(telling, MAX_FIGURES, figureScore).map(({ label, path }) => ({ label, path, source: path }));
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
    ? childrenOf(first, MAX_COLUMNS).map(([index, cell]) => ({ path: [index], value: cell }))
    : placesOf(first);
  // That a row lacks a member is known only when the row is final, which would hold up the first screen.
  const common = places.filter((place) => children.every(([, row]) => valueAt(row, place.path) !== undefined));
  return { path, rows: children.map(([step]) => step), columns: choose(common) };
}

/**
 * Whether a chart of these numbers would tell anything.
 * @param {unknown} root
 * @param {Grid} grid
 */
function isSeries(root, { path, rows, columns: [column] }) {
  if (!column || IDENTIFIER_NAME.test(nameAt(path)) || /coordinates/i.test(path.join())) return false;
  const numbers = rows.map((row) => Number(valueAt(root, [...path, row, ...column.path]))).filter(Number.isFinite);
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  return high - low > MIN_CHART_RANGE * Math.max(high, -low);
}

/**
 * The shallowest places, in document order. Of a collection only the first row is looked into.
 * @param {unknown} root
 */
function outlineOf(root) {
  /** @type {Place[]} */
  const places = [{ path: [], value: root }];
  for (let i = 0; i < places.length && places.length <= MAX_OUTLINE_ROWS; i++) {
    const { path, value } = places[i];
    const room = isCollection(value) ? 1 : MAX_OUTLINE_ROWS + 1 - places.length;
    places.push(...childrenOf(value, room).map(([step, child]) => ({ path: [...path, step], value: child })));
  }
  /** @type {(parent: Path) => Path[]} */
  const below = (parent) =>
    places
      .filter(({ path }) => path.length && pointerOf(path.slice(0, -1)) === pointerOf(parent))
      .flatMap(({ path }) => [path, ...below(path)]);
  return below([]);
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
    .filter(({ value }) => countOf(value) > MAX_ROWS)
    .map((place) =>
      gridOf(place, MAX_BARS, (cells) =>
        fieldsOf(
          cells.filter((cell) => figureScore(cell) === 3),
          1,
          columnScore,
        ),
      ),
    )
    .filter((grid) => isSeries(root, grid));
  const chart = charts.find(({ path }) => /series|daily|hourly|trend|history|chart/i.test(path.join())) ?? charts[0];
  const isOutlined = !chart && collections.some(({ value }) => countOf(value) > MAX_ROWS);

  const tables = collections
    .map((place) => gridOf(place, MAX_ROWS, (cells) => fieldsOf(cells, MAX_COLUMNS, columnScore)))
    .filter(({ columns }) => (isOutlined ? columns.some(isName) : columns.length));
  /** @param {Grid} grid */
  const worthAsTable = ({ path, rows, columns }) =>
    rows.length + Math.min(columns.length, 3) + Number(columns.some(isName)) - (path === chart?.path ? 0.5 : 0);
  const table = tables.sort((a, b) => worthAsTable(b) - worthAsTable(a))[0];
  table?.columns.sort((a, b) => Number(isName(b)) - Number(isName(a)));

  const room = isOutlined ? 0 : Math.max(MAX_PARTS - failed.length, 0);
  const largest = collections.sort((a, b) => countOf(b.value) - countOf(a.value)).slice(0, room);
  const passage = places.find(
    ({ path, value }) =>
      path.length === 1 && typeof value === 'string' && value.split(' ', PASSAGE_WORDS).length === PASSAGE_WORDS,
  );
  return {
    title: title?.path,
    figures: figuresOf(places.filter((place) => place !== title && !(isOutlined && isKeyedById(place)))),
    chart,
    table,
    outline: isOutlined ? outlineOf(root) : [],
    parts: [...failed, ...places.filter((place) => largest.includes(place)).map(({ path }) => path)].slice(
      0,
      MAX_PARTS,
    ),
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
