// Type-checked, never run, in a project that has installed the packed package.
import { createHttpTransport, load, parseBigInts, PjsClient, PjsError, type LiveDocument } from '@pjs/client';
import { usePjs, useSuspensePjs } from '@pjs/client/react';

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
