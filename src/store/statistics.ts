import { METRIC_NAME } from '../model/labels/labels';
import { pacedSort, type Pacer } from '../model/pacer';
import type { NamedCount } from '../model/results';
import { compareStrings } from '../model/text/strings';
import type { LabelIndex } from './label-index';
import type { Samples } from './storage';

const GAPS_SAMPLED = 20;

/** The median time between samples, judged from the latest of each series. */
export function medianInterval(series: readonly Samples[]): number | undefined {
  const gaps: number[] = [];
  for (const { times, length } of series) {
    for (let j = Math.max(1, length - GAPS_SAMPLED); j < length; j++) gaps.push(times[j] - times[j - 1]);
  }
  return gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
}

/** Series with no sample do not count. */
export async function cardinalities(index: LabelIndex, limit: number, pacer: Pacer) {
  const byMetric: NamedCount[] = [];
  const byLabel: NamedCount[] = [];
  for (const [name, byValue] of index.postings()) {
    let values = 0;
    for (const [value, { series }] of byValue) {
      const count = series.reduce((sum, { sampleCount }) => sum + Math.sign(sampleCount), 0);
      if (count > 0) values++;
      if (count > 0 && name === METRIC_NAME) byMetric.push({ name: value, count });
      if (pacer.due(series.length)) await pacer.pause();
    }
    if (values > 0) byLabel.push({ name, count: values });
  }
  const largest = async (counts: NamedCount[]) => {
    const sorted = await pacedSort(
      counts,
      pacer,
      (a, b) => b.count - a.count || compareStrings(a.name, b.name),
    );
    return sorted.slice(0, limit);
  };
  return { seriesByMetric: await largest(byMetric), valuesByLabel: await largest(byLabel) };
}
