// Type-checked, never run, in a project that has installed the packed package.
import { createHttpTransport, load, parseBigInts, PjsClient, PjsError, type LiveDocument } from '@pjs/client';
import { useDocument, usePjs, usePjsState, useSuspensePjs } from '@pjs/client/react';
import { pjsQuery } from '@pjs/client/query';
import { documentStore, valueStore } from '@pjs/client/svelte';
import * as vue from '@pjs/client/vue';
import { QueryClient } from '@tanstack/query-core';

interface Shop {
  name: string;
  items: { price: number }[];
}

const doc: LiveDocument<Shop> = load<Shop>('/shop', { headers: { a: 'b' }, parse: parseBigInts });
export const name: string = await doc.when('/name');
export const price: number | undefined = await doc.when('/items/0/price');
export const whole: Shop = await doc.done;
for await (const shop of doc) shop.items?.[0]?.price?.toFixed();
// @ts-expect-error A member may not have arrived.
doc.value?.name.length;
// @ts-expect-error Snapshots are read-only.
doc.value?.items?.push({});
// @ts-expect-error The pointer gives the type.
export const wrong: number = await doc.when('/name');

const top = load<Shop>('/shop', { priority: 'high' });
// @ts-expect-error With a minimum priority, `done` is not the whole.
export const cut: Shop = await top.done;
export const rest: Shop = await top.more();

const client = new PjsClient({ transport: createHttpTransport({ baseUrl: '/', format: 'sse' }) });
client.onFrame((frame) => frame.type === 'patch' && frame.path.length);
export const echoed: Shop = await client.stream<Shop>({ data: whole, rules: ['$.name=high'] });
// @ts-expect-error There is no such format.
createHttpTransport({ baseUrl: '/', format: 'xml' });

export const isLate = (error: unknown) => error instanceof PjsError && error.kind === 'timeout';
export const title: string | undefined = usePjs(doc, '/name').value;
export const items: Shop['items'] = useSuspensePjs(doc, '/items');

const keyed = load<{ byId: Record<string, Shop>; byNumber: Record<number, Shop> }>('/', { headers: async () => ({}) });
// @ts-expect-error A record may lack any name.
export const sure: Shop = await keyed.when('/byId/x');
export const maybe: (Shop | undefined)[] = [await keyed.when('/byId/x'), await keyed.when('/byNumber/7')];
// @ts-expect-error With a minimum priority, a stream is not the whole.
export const streamed: Shop = await client.stream<Shop>({ document: 'shop.json', priority: 'high' });
export const rows: Shop['items'] = await doc.want('/items', { from: 20, to: 40 });
export const newest: Shop = await load<Shop>('/shop', { from: doc.save(), watch: true, rows: [0, 20] }).refresh();

const reading = usePjs(useDocument<Shop>('/shop'), '/items');
if (reading.status === 'final') reading.value[0].price.toFixed();
if (reading.status === 'failed') reading.error.kind.toUpperCase();
// @ts-expect-error While it is loading, a member may be missing.
if (reading.status === 'loading') reading.value?.[0].price.toFixed();
export const bytes: number = usePjsState(useDocument(null)).progress.bytes;

const queries = new QueryClient();
export const fetched: Shop = await queries.fetchQuery({ queryKey: ['shop'], ...pjsQuery<Shop>('/shop') });
const growing = await queries.fetchQuery({ queryKey: ['shop'], ...pjsQuery<Shop>('/shop', { progressive: true }) });
// @ts-expect-error A progressive query may be partial.
growing.name.length;
valueStore(documentStore<Shop>('/shop'), '/name').subscribe((read) => read.status === 'final' && read.value.length);
export const inVue: string | undefined = vue.usePjs(vue.useDocument<Shop>('/shop'), '/name').value.value;
