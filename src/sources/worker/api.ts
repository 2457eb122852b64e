import { proxy } from 'comlink';
import type { Labels } from '../../model/labels/labels';
import { packLabels } from '../../model/labels/packed';
import type { InstantResult, RangeResult, Reply } from '../../model/results';
import type { Listing, Source, SourceSpec } from '../source';
import { toFailure } from '../source-error';
import type { Outcome, PackedSeries, SourceCall } from './protocol';
import { slicesOf, withSlices, type Slice } from './slices';

// Each kind of source loads on first use, so that the demo does not pay for the file readers.
const loadFileLibrary = async () => (await import('../files/service')).fileLibrary;
const loadRecorder = async () => (await import('../scrape/service')).recorder;
const loadServers = async () => (await import('../http/service')).servers;

async function openSource(spec: SourceSpec): Promise<Source> {
  switch (spec.kind) {
    case 'demo':
      return (await import('../demo/service')).demoSource();
    case 'files':
      return (await loadFileLibrary()).source();
    case 'scrape':
      return (await loadRecorder()).source();
    case 'server':
      return (await loadServers()).source(spec.connection);
  }
}

const running = new Map<number, AbortController>();
const unsent = new Map<number, Iterator<Slice, undefined>>();

function handOver(id: number, reply: Reply<InstantResult | RangeResult>): Outcome {
  const slices = slicesOf(reply.result);
  if (!slices) return { value: reply };
  unsent.set(id, slices);
  return { sliced: { ...reply, result: withSlices(reply.result, []) } };
}

export const workerApi = {
  async call(id: number, spec: SourceSpec, { method, args }: SourceCall): Promise<Outcome> {
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const source = await openSource(spec);
      const start = performance.now();
      const value: unknown = await Reflect.apply(source[method], source, [...args, controller.signal]);
      controller.signal.throwIfAborted();
      if (method === 'series') {
        const listing = value as Listing<Labels>;
        return { value: { ...listing, result: packLabels(listing.result) } satisfies PackedSeries };
      }
      if (method !== 'instant' && method !== 'range') return { value };
      const reply = value as Reply<InstantResult | RangeResult>;
      return handOver(id, method === 'instant' ? { ...reply, elapsed: performance.now() - start } : reply);
    } catch (error) {
      return { failure: toFailure(error) };
    } finally {
      running.delete(id);
    }
  },
  /** `undefined` after the last, and once the call is cancelled. */
  nextSlice(id: number): Slice | undefined {
    const slice = unsent.get(id)?.next().value;
    if (!slice) unsent.delete(id);
    return slice;
  },
  cancel(id: number): void {
    unsent.delete(id);
    running.get(id)?.abort();
  },
  fileLibrary: async () => proxy(await loadFileLibrary()),
  recorder: async () => proxy(await loadRecorder()),
  servers: async () => proxy(await loadServers()),
};

export type WorkerApi = typeof workerApi;
