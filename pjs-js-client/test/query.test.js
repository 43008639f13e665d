import assert from 'node:assert/strict';
import { test } from 'node:test';
import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { pjsQuery } from '../src/query.js';
import { complete, edit, patch, scripted, skeleton, until } from './support/mock.js';

const queryKey = ['shop'];

/** An observer, which is what `useQuery` makes. `reached` waits for a result that meets a condition. */
async function observe(t, options) {
  const server = await scripted(t);
  const client = new QueryClient();
  const query = { queryKey, retry: false, staleTime: Infinity, ...pjsQuery(server.url, options) };
  const observer = new QueryObserver(client, query);
  const results = [];
  t.after(observer.subscribe((result) => results.push(result)));
  const reached = (condition) =>
    until(observer, () => condition(observer.getCurrentResult())).then(() => observer.getCurrentResult());
  return { server, client, observer, results, reached };
}

test('a refetch asks for the difference, keeps the data meanwhile, and is not misled by an optimistic update', async (t) => {
  const { server, client, observer, results, reached } = await observe(t);
  (await server.next()).end(skeleton({ rows: [{ id: 1 }], price: 1 }), complete(1, { version: 'one' }));
  const { data: first } = await reached(({ isSuccess }) => isSuccess);
  client.setQueryData(queryKey, { rows: [], price: 9 });
  results.length = 0;

  const refetched = observer.refetch();
  const request = await server.next();
  assert.equal(request.query.get('pjs_since'), 'one');
  request.end(edit(0, '', { price: 2 }, { base: 'one' }), complete(1, { version: 'two' }));
  const { data } = await refetched;
  assert.deepEqual(data, { rows: [{ id: 1 }], price: 2 });
  assert.equal(data.rows, first.rows);
  assert.deepEqual(
    results.map((result) => result.data.price),
    [9, 2],
  );

  const failed = observer.refetch();
  const refused = await server.next();
  assert.equal(refused.query.get('pjs_since'), 'two');
  refused.response.writeHead(403).end();
  const result = await failed;
  assert.equal(result.error.status, 403);
  assert.equal(result.data, data);
});

test('a progressive query fills in, and is fresh only once it is whole', async (t) => {
  const { server, reached } = await observe(t, { progressive: true });
  const request = await server.next();
  request.send(skeleton({ title: 'Shop' }));
  const early = await reached(({ data }) => data);
  assert.deepEqual([early.data, early.isFetching, early.isStale], [{ title: 'Shop' }, true, true]);
  request.end(patch(1, '', { rows: [] }), complete(2, { version: 'one' }));
  const whole = await reached(({ isFetching }) => !isFetching);
  assert.deepEqual([whole.data, whole.isStale], [{ title: 'Shop', rows: [] }, false]);
});

test('cancelling ends the request, and takes back the partial data', async (t) => {
  const { server, client, reached } = await observe(t, { progressive: true });
  const request = await server.next();
  request.send(skeleton({ title: 'Shop' }));
  await reached(({ data }) => data);
  await client.cancelQueries({ queryKey });
  await request.closed;
  assert.equal((await reached(({ isFetching }) => !isFetching)).data, undefined);
});
