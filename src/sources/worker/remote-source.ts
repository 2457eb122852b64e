import { unpackLabels } from '../../model/labels/packed';
import type { Source, SourceSpec } from '../source';
import { SourceError } from '../source-error';
import { withWorker } from './client';
import type { PackedSeries, SourceCall } from './protocol';
import { allSlices, withSlices } from './slices';

let lastId = 0;

async function callWorker<Value>(spec: SourceSpec, call: SourceCall, signal?: AbortSignal): Promise<Value> {
  signal?.throwIfAborted();
  const id = ++lastId;
  const outcome = await withWorker(async (api) => {
    const cancel = () => void api.cancel(id);
    signal?.addEventListener('abort', cancel);
    try {
      const first = await api.call(id, spec, call);
      if (!('sliced' in first)) return first;
      const slices = await allSlices(() => api.nextSlice(id));
      return { value: { ...first.sliced, result: withSlices(first.sliced.result, slices) } };
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  });
  signal?.throwIfAborted();
  if ('failure' in outcome) throw new SourceError(outcome.failure);
  return outcome.value as Value;
}

/** The page's handle on a source that lives in the worker. */
export function remoteSource(spec: SourceSpec): Source {
  return {
    describe: (signal) => callWorker(spec, { method: 'describe', args: [] }, signal),
    instant: (query, time, options, signal) =>
      callWorker(spec, { method: 'instant', args: [query, time, options] }, signal),
    range: (query, grid, options, signal) =>
      callWorker(spec, { method: 'range', args: [query, grid, options] }, signal),
    async series(filter, signal) {
      const listing = await callWorker<PackedSeries>(spec, { method: 'series', args: [filter] }, signal);
      return { ...listing, result: unpackLabels(listing.result) };
    },
    labelNames: (filter, signal) => callWorker(spec, { method: 'labelNames', args: [filter] }, signal),
    labelValues: (name, filter, signal) =>
      callWorker(spec, { method: 'labelValues', args: [name, filter] }, signal),
    metadata: (signal) => callWorker(spec, { method: 'metadata', args: [] }, signal),
    exemplars: (query, range, signal) =>
      callWorker(spec, { method: 'exemplars', args: [query, range] }, signal),
    statistics: (limit, signal) => callWorker(spec, { method: 'statistics', args: [limit] }, signal),
    countValues: (label, series, limit, signal) =>
      callWorker(spec, { method: 'countValues', args: [label, series, limit] }, signal),
    labelCardinality: (label, series, signal) =>
      callWorker(spec, { method: 'labelCardinality', args: [label, series] }, signal),
    targets: (signal) => callWorker(spec, { method: 'targets', args: [] }, signal),
    configuration: (signal) => callWorker(spec, { method: 'configuration', args: [] }, signal),
  };
}
