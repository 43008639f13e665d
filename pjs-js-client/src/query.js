// Options for TanStack Query 5, in any of its frameworks. Nothing is imported from it.
import { load } from './load.js';

/** @import { DeepPartial, LoadOptions, Saved } from './types.js' */

/**
 * @typedef {Omit<LoadOptions, 'signal' | 'watch' | 'sections' | 'from' | 'versioned' | 'priority'> & {
 *   load?: typeof load }} QueryOptions
 */

/**
 * @template Data
 * @typedef {object} Query
 * @property {(context: { client: any, queryKey: readonly unknown[], signal: AbortSignal }) => Promise<Data>} queryFn
 * @property {false} structuralSharing Unchanged rows are the same objects already, also when they move.
 */

/**
 * The server's last version of each query, for as long as the cache has that. The query's own data will not do as a
 * base: it may be partial, or hold an optimistic update.
 * @type {WeakMap<object, Saved<any> | undefined>}
 */
const versions = new WeakMap();

/**
 * A query whose data is there from the first frame on, and fills in while `isFetching`.
 * @template [T=unknown]
 * @overload
 * @param {string | URL} url
 * @param {QueryOptions & { progressive: true }} options
 * @returns {Query<DeepPartial<T>>}
 */
/**
 * A query whose refetch brings only what has changed. Spread it into the options of `useQuery`.
 * @template [T=unknown]
 * @overload
 * @param {string | URL} url
 * @param {QueryOptions & { progressive?: false }} [options]
 * @returns {Query<T>}
 */
/**
 * @param {string | URL} url
 * @param {QueryOptions & { progressive?: boolean }} [options]
 * @returns {Query<any>}
 */
export function pjsQuery(url, options = {}) {
  return {
    structuralSharing: false,
    async queryFn({ client, queryKey, signal }) {
      const query = client.getQueryCache().find({ queryKey });
      const doc = (options.load ?? load)(url, { ...options, signal, from: versions.get(query) });
      if (options.progressive && query.state.data === undefined) {
        doc.subscribe(() => {
          if (doc.state !== 'loading' || doc.value === undefined || doc.value === query.state.data) return;
          // Unlike `setQueryData`, this never passes for fresh, and cancelling the query takes it back.
          query.setState({ data: doc.value, status: 'success', isInvalidated: true });
        });
      }
      const value = await doc.done;
      versions.set(query, doc.save());
      // A 204 has no value, and a query may not give `undefined`.
      return value ?? null;
    },
  };
}
