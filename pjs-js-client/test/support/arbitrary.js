import fc from 'fast-check';

export const RANDOM = { seed: 20261221, numRuns: 300 };

/** Names that JavaScript reorders, inherits or must escape, among plain ones. */
const NAMES = [
  'a',
  'b',
  'c',
  'id',
  '',
  '0',
  '7',
  '02',
  '4294967294',
  '4294967295',
  'x/y~z',
  '__proto__',
  'constructor',
  'length',
  '🧭',
];

const name = fc.constantFrom(...NAMES);
const scalar = fc
  .oneof(
    { weight: 8, arbitrary: fc.oneof(fc.constantFrom(null, true, false, ''), fc.integer(), fc.string()) },
    { weight: 1, arbitrary: fc.nat(600).map((count) => 'ž"🧭\u2028'.repeat(count)) },
  )
  .map((value) => JSON.stringify(value));

const objectOf = (members) => `{${members.map(([key, value]) => `${JSON.stringify(key)}:${value}`).join()}}`;

/** JSON texts. They are built as text, so that all-digit names stand anywhere and some names come twice. */
export const documents = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4, depthSize: 'large' }, scalar, tie('array'), tie('object'), tie('object'), tie('wide')),
  array: fc.array(tie('value'), { maxLength: 5 }).map((elements) => `[${elements.join()}]`),
  object: fc.array(fc.tuple(name, tie('value')), { maxLength: 6 }).map(objectOf),
  wide: fc.array(fc.tuple(name, tie('value')), { maxLength: 4 }).map((some) => {
    const filler = (group) => Array.from({ length: 70 }, (_, i) => [`k${group}_${i}`, i % 9 ? i : '{"a":1,"b":2}']);
    return objectOf(some.flatMap((member, group) => [...filler(group), member]));
  }),
})).value;

const step = fc.oneof(
  name.map((key) => `['${key}']`),
  fc.constantFrom('.*', '[*]', '[1]', '[1:3]', '..a', '..b', '..id', '..k0_40', '..k1_3'),
);

export const ruleLists = fc.array(
  fc
    .tuple(fc.array(step, { minLength: 1, maxLength: 3 }), fc.nat(255))
    .map(([steps, priority]) => `$${steps.join('')}=${priority}`),
  { maxLength: 8, size: 'max' },
);

const small = scalar.filter((text) => text.length < 99);

/** Makers of the value in a row: series, repeats, strings that begin alike, and containers of such. */
const { maker } = fc.letrec((tie) => ({
  maker: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.maxSafeInteger(), fc.integer()).map(
      ([first, stride]) =>
        (row) =>
          `${first + stride * row}`,
    ),
    fc.array(small, { minLength: 1 }).map((some) => (row) => some[(row * row) % some.length]),
    fc.constant((row) => `"https://example.com/\\ud83e\\udd${10 + (row % 80)}/${row}"`),
    fc.tuple(tie('maker'), fc.nat(9)).map(
      ([make, run]) =>
        (row) =>
          make(Math.floor(row / (run + 1))),
    ),
    fc.tuple(tie('maker'), tie('maker')).map((makers) => (row) => makers[row % 3 ? 0 : 1](row)),
    fc.array(tie('maker'), { maxLength: 3 }).map((makers) => (row) => `[${makers.map((make) => make(row))}]`),
    tie('maker').map((make) => (row) => `[${[0, 1, 2].slice(row % 4).map((i) => make(row + i))}]`),
    tie('maker').map((make) => (row) => objectOf([0, 1].map((i) => [`key${row + i}`, make(row)]))),
    tie('record'),
  ),
  record: fc
    .array(fc.tuple(name, tie('maker'), fc.nat(3)), { maxLength: 6 })
    .map(
      (members) => (row) =>
        objectOf(members.filter(([, , gap]) => !gap || row % (gap + 1)).map(([key, make]) => [key, make(row)])),
    ),
}));

/** JSON texts of rows that are alike. */
export const tables = fc
  .tuple(maker, fc.integer({ min: 2, max: 150 }))
  .map(([make, length]) => `[${Array.from({ length }, (_, row) => make(row))}]`);
