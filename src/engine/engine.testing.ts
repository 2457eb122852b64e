import { parseSeriesLine } from '../formats/notation/series-line';
import { formatSeries } from '../model/labels/labels';
import { MINUTE } from '../model/time/duration';
import { parseQuery } from '../promql/parse';
import { Store } from '../store/store';
import { Engine } from './engine';

/** Series in the `load` notation, a minute apart. Each counter began at `startTime`. */
export function storeOf(lines: string[], startTime?: number) {
  const store = new Store();
  for (const { labels, points } of lines.map(parseSeriesLine)) {
    const ref = store.series(labels);
    points.forEach(({ type, value, histogram }, i) => {
      if (type !== 'missing') store[type](ref, i * MINUTE, histogram ?? value, startTime);
    });
  }
  return store;
}

/** Queries that give `{ 'up{job="a"}': value }`, with a list of values for a range and `null` for a gap. */
export function asking(store: Store, options = {}) {
  const engine = new Engine(store, options);
  const named = (all, read) => Object.fromEntries(all.map((one) => [formatSeries(one.labels), read(one)]));
  return {
    engine,
    async at(minutes: number, query: string) {
      const { result } = await engine.instant(parseQuery(query), minutes * MINUTE);
      return named(result.samples, ({ value, histogram }) => histogram ?? value);
    },
    async until(minutes: number, query: string, step = MINUTE) {
      const { result } = await engine.range(parseQuery(query), { start: 0, end: minutes * MINUTE, step });
      return named(result.series, ({ present, values, histograms }) =>
        Array.from(values, (value, i) => (present[i] ? (histograms?.[i] ?? value) : null)),
      );
    },
  };
}
