import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { tableFromIPC } from 'apache-arrow';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import protobuf from 'protobufjs';
import descriptor from 'protobufjs/ext/descriptor.js';
import { launcher } from './support/launcher.js';
import { serve, withoutServer } from './support/server.js';

const ORDERS = Array.from({ length: 3000 }, (_, id) => ({
  id,
  note: id % 7 ? `ž語🧭 ${id} ${'x'.repeat(900)}` : null,
  total: id + 0.25,
  ship: id % 5 ? { city: 'Kraków', express: id % 2 === 0 } : null,
  lines: Array.from({ length: id % 3 }, (_, count) => ({ count, tags: count ? ['gift'] : [] })),
}));

const SHOP = protobuf.parse(`syntax = "proto3"; package shop;
  message Order { int32 id = 1; string note = 2; double total = 3; Ship ship = 4; repeated Line lines = 5; }
  message Ship { string city = 1; bool express = 2; }
  message Line { int32 count = 1; repeated string tags = 2; }`).root;

const STRUCT = protobuf.Root.fromJSON(protobuf.common.get('google/protobuf/struct.proto')).lookupType('Struct');

const lines = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

const plain = (rows) =>
  JSON.parse(JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? Number(value) : (value ?? null))));

const arrayBuffer = (bytes) => new Uint8Array(bytes).buffer;

function messages(type, bytes) {
  const found = [];
  for (const reader = protobuf.Reader.create(bytes); reader.pos < reader.len;) found.push(type.decodeDelimited(reader));
  return found;
}

const fromStruct = ({ fields }) => Object.fromEntries(Object.entries(fields).map(([k, v]) => [k, fromValue(v)]));

function fromValue(value) {
  if (value.kind === 'structValue') return fromStruct(value.structValue);
  if (value.kind === 'listValue') return value.listValue.values.map(fromValue);
  return value.kind === 'nullValue' ? null : value[value.kind];
}

const READERS = {
  arrow: async (bytes) => plain(tableFromIPC(bytes).toArray()),
  parquet: async (bytes) => plain(await parquetReadObjects({ file: arrayBuffer(bytes), compressors })),
  protobuf: async (bytes) => messages(STRUCT, bytes).map(fromStruct),
};

describe('binary formats, read by libraries that share no code with the server', { skip: withoutServer() }, () => {
  let server;
  before(async () => {
    server = await serve({
      'orders.json': JSON.stringify(ORDERS),
      'late.jsonl': lines([...Array(20_000).fill({ n: 1, m: null }), { n: 2.5 }, { m: 'x' }, { late: 1 }]),
      'shop.desc': descriptor.FileDescriptorSet.encode(SHOP.resolveAll().toDescriptor('proto3')).finish(),
    });
  });
  after(() => server?.stop());

  const convert = (words, input) =>
    spawnSync(launcher, ['convert', ...words.split(' ')], { cwd: server.dir, input, maxBuffer: 64 << 20 });

  /** d7: the jar needs no flag, and says nothing. */
  function converted(words, input) {
    const { status, stdout, stderr } = convert(words, input);
    assert.deepEqual([status, String(stderr)], [0, '']);
    return stdout;
  }

  // No connection is kept: while spawnSync blocks, Node would not notice the server closing an idle one.
  const request = (target) => fetch(`${server.url}/pjs/records/${target}`, { headers: { connection: 'close' } });

  async function fetched(target) {
    const response = await request(target);
    const bytes = Buffer.from(await response.arrayBuffer());
    assert.equal(response.status, 200, String(bytes.subarray(0, 300)));
    return bytes;
  }

  for (const [format, read] of Object.entries(READERS)) {
    test(`${format} holds every value, from the command line and over HTTP`, async () => {
      const bytes = converted(`orders.json --to ${format}`);
      assert.deepEqual(await read(bytes), ORDERS);
      assert.deepEqual(await read(await fetched(`orders.json?format=${format}`)), ORDERS);
      if (format === 'arrow') assert.ok(tableFromIPC(bytes).batches.length >= 3);
    });

    test(`${format} that was cut short by a bad record cannot be read`, async () => {
      const { status, stdout, stderr } = convert(`--to ${format}`, `${lines(ORDERS)}${lines(ORDERS)}{"id":}\n`);
      assert.equal(status, 1);
      assert.match(String(stderr), /6001/);
      if (stdout.length) await assert.rejects(read(stdout));
    });
  }

  test('an Arrow stream that fails between two batches is refused', async () => {
    const { stdout } = convert('--to arrow --sample 10', `${lines(ORDERS)}{"id":"042"}\n`);
    assert.ok(stdout.length > 1 << 20);
    await assert.rejects(READERS.arrow(stdout), /metadata bytes/);
  });

  for (const format of ['arrow', 'parquet']) {
    test(`${format} keeps late columns and wider types of a file`, async () => {
      const rows = await READERS[format](await fetched(`late.jsonl?format=${format}`));
      assert.deepEqual(rows.slice(-4), [
        { n: 1, m: null, late: null },
        { n: 2.5, m: null, late: null },
        { n: null, m: 'x', late: null },
        { n: null, m: null, late: 1 },
      ]);
    });
  }

  test('a declared schema gives columns without rows, and refuses a row that does not fit', () => {
    writeFileSync(join(server.dir, 'row.schema.json'), '{"properties":{"id":{"type":"integer"},"meta":{}}}');
    const table = tableFromIPC(converted('--to arrow --schema row.schema.json', '[]'));
    assert.deepEqual([table.numRows, table.schema.fields.map(String)], [0, ['id: Int64', 'meta: Utf8']]);

    const { stderr } = convert('--schema row.schema.json -o rows.parquet', '[{"id":1,"meta":{}},{"id":2.5}]');
    assert.match(String(stderr), /row 2, field \/id/);
    assert.ok(!existsSync(join(server.dir, 'rows.parquet')));
  });

  test('Parquet takes a codec', async () => {
    converted('orders.json -o orders.parquet --compression zstd');
    for (const [codec, bytes] of [
      ['ZSTD', readFileSync(join(server.dir, 'orders.parquet'))],
      ['GZIP', await fetched('orders.json?format=parquet&codec=gzip')],
    ]) {
      assert.equal(parquetMetadata(arrayBuffer(bytes)).row_groups[0].columns[0].meta_data.codec, codec);
      assert.deepEqual(await READERS.parquet(bytes), ORDERS);
    }
  });

  test('a bad option is the client’s mistake', async () => {
    for (const [query, detail] of [
      ['format=parquet&codec=lzo', /expected snappy/],
      ['format=protobuf&message=Order', /descriptor set/],
      ['format=protobuf&descriptor=../shop.desc&message=Order', /no file/],
      ['format=protobuf&descriptor=orders.json&message=Order', /not a descriptor set/],
      ['format=protobuf&descriptor=shop.desc', /shop\.Order/],
    ]) {
      const problem = await (await request(`orders.json?${query}`)).json();
      assert.equal(problem.status, 400);
      assert.match(problem.detail, detail);
    }
  });

  test('Protobuf takes a descriptor set', async () => {
    const type = SHOP.lookupType('Order');
    for (const bytes of [
      converted('orders.json --to protobuf --descriptor shop.desc --message Order'),
      await fetched('orders.json?format=protobuf&descriptor=shop.desc&message=shop.Order'),
    ]) {
      assert.deepEqual(
        messages(type, bytes).map((order) => type.toObject(order, { defaults: true })),
        ORDERS.map((order) => ({ ...order, note: order.note ?? '' })),
      );
    }
  });
});
