import { formatSeries } from '../model/labels/labels';
import { valueAt } from '../store/storage';
import { Store } from '../store/store';
import { loadFiles } from './load';

export const MODIFIED = 1_700_000_000_000;

export function bytesOf(content) {
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

/** `cuts` are the sizes of the buffers, over and over. */
export function inputOf(content, { cuts = [Infinity], ...rest } = {}) {
  const all = bytesOf(content);
  async function* bytes() {
    for (let at = 0, i = 0; at < all.length; i++) yield all.subarray(at, (at += cuts[i % cuts.length]));
  }
  return { name: 'metrics', modified: MODIFIED, bytes, ...rest };
}

/** Every series' samples as `[time, value]`, stale markers among them. */
export function contentsOf(store) {
  const entries = store.index.all.map((series) => {
    const samples = series.samples();
    const points = Array.from({ length: samples.length }, (_, i) => [samples.times[i], valueAt(samples, i)]);
    points.push(...(samples.staleTimes ?? []).map((time) => [time, 'stale']));
    return [formatSeries(series.labels), points.sort((a, b) => a[0] - b[0])];
  });
  return Object.fromEntries(entries);
}

/** Every reader's tests go through this. Takes one file's content, or a list of inputs. */
export async function load(content, options = {}) {
  const store = new Store();
  const reports = await loadFiles(Array.isArray(content) ? content : [inputOf(content)], options, store);
  const series = contentsOf(store);
  const of = (name) => store.index.all.find(({ labels }) => formatSeries(labels) === name);
  return {
    store,
    reports,
    report: reports[0],
    series,
    /** Each series' last value. */
    values: Object.fromEntries(Object.entries(series).map(([name, points]) => [name, points.at(-1)[1]])),
    diagnostics: reports.flatMap(({ diagnostics }) =>
      diagnostics.map(
        ({ place: { line, column }, severity, message }) =>
          `${line ? `${line}:${column} ` : ''}${severity}: ${message}`,
      ),
    ),
    notes: reports.flatMap(({ notes }) => notes).join('\n'),
    exemplars: (name) => of(name).exemplars,
    startTimes: (name) => of(name).samples().startTimes,
  };
}
