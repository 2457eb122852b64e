import { METRIC_NAME } from '../model/labels/labels';
import { pacedSort, type Pacer } from '../model/pacer';
import { compareStrings } from '../model/text/strings';
import type { Store } from './store';

const SERIES_SAMPLED = 200;
const GAPS_SAMPLED = 20;

/** The median time between samples, judged from the latest of some series spread through the store. */
export function usualInterval(store: Store): number | undefined {
  if (store.sampleCount === store.seriesCount) return undefined;
  const repeated = store.index.all.filter(({ sampleCount }) => sampleCount > 1);
  const gaps: number[] = [];
  for (let i = 0; i < repeated.length; i += Math.ceil(repeated.length / SERIES_SAMPLED)) {
    const { times, length } = repeated[i].samples();
    for (let j = Math.max(1, length - GAPS_SAMPLED); j < length; j++) gaps.push(times[j] - times[j - 1]);
  }
  return gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
}

/** The metrics with the most series and the labels with the most values. Series with no sample do not count. */
export async function cardinalities(store: Store, limit: number, pacer: Pacer) {
  const byMetric: { name: string; count: number }[] = [];
  const byLabel: typeof byMetric = [];
  for (const [name, byValue] of store.index.postings()) {
    let values = 0;
    for (const [value, { series }] of byValue) {
      const count = series.reduce((sum, { sampleCount }) => sum + Math.sign(sampleCount), 0);
      if (count > 0) values++;
      if (count > 0 && name === METRIC_NAME) byMetric.push({ name: value, count });
      if (pacer.due(series.length)) await pacer.pause();
    }
    if (values > 0) byLabel.push({ name, count: values });
  }
  const largest = async (counts: typeof byMetric) =>
    (await pacedSort(counts, pacer, (a, b) => b.count - a.count || compareStrings(a.name, b.name))).slice(
      0,
      limit,
    );
  return {
    seriesCount: store.seriesCount,
    seriesByMetric: await largest(byMetric),
    valuesByLabel: await largest(byLabel),
  };
}
