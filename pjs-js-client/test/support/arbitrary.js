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
