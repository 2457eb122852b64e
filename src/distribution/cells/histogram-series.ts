import { countBelow } from '../../model/collections';
import { compareLabels, getLabel, labelsKey, withLabel, type Labels } from '../../model/labels/labels';
import type { Pacer } from '../../model/pacer';
import type { GridSeries, QueryResult, SampledSeries } from '../../model/results';
import { stepTimes } from '../../model/time/time';
import { readLeSeries, readVmrangeSeries, type Coverage, type StepReader } from './bucket-series';
import type { Distribution } from './distribution';
import { fromNative } from './native';

export interface DistributionSample {
  readonly time: number;
  readonly distribution: Distribution;
}

/** One histogram through time. Its labels lack `le` and `vmrange`. */
export interface HistogramSeries {
  readonly labels: Labels;
  /** In time order; never empty. */
  readonly samples: readonly DistributionSample[];
}

/** How a histogram's buckets are stored: in its samples, or as series with this label. */
export type BucketForm = 'native' | 'le' | 'vmrange';

interface Group<Series> {
  readonly form: BucketForm;
  readonly labels: Labels;
  readonly members: Series[];
}

function groupByHistogram<Series extends GridSeries | SampledSeries>(
  all: readonly Series[],
): Group<Series>[] {
  const groups = new Map<string, Group<Series>>();
  for (const series of all) {
    const form = series.histograms?.some(Boolean)
      ? 'native'
      : (['le', 'vmrange'] as const).find((name) => getLabel(series.labels, name) !== '');
    if (!form) continue;
    const labels = form === 'native' ? series.labels : withLabel(series.labels, form, '');
    const key = form + labelsKey(labels);
    const group = groups.get(key) ?? { form, labels, members: [] };
    groups.set(key, group);
    group.members.push(series);
  }
  return [...groups.values()].sort((a, b) => compareLabels(a.labels, b.labels));
}

function readerFor({ form, members }: Group<GridSeries>, coverage?: Coverage): StepReader {
  if (form === 'le') return readLeSeries(members, coverage);
  if (form === 'vmrange') return readVmrangeSeries(members);
  const [{ present, histograms }] = members;
  return (step) => {
    const histogram = present[step] ? histograms?.[step] : undefined;
    return histogram && fromNative(histogram);
  };
}

const PRESENT = Uint8Array.of(1);

function gridSeriesOf(result: QueryResult): readonly GridSeries[] {
  if (result.type === 'range') return result.series;
  if (result.type !== 'vector') return [];
  return result.samples.map(({ labels, value, histogram }) => ({
    labels,
    present: PRESENT,
    values: Float64Array.of(value),
    histograms: histogram && [histogram],
  }));
}

interface TimedGroup extends Group<GridSeries> {
  readonly times: Float64Array;
}

/** Puts one histogram's raw series on the times at which any of them has a sample. */
function onOwnTimes(group: Group<SampledSeries>): TimedGroup {
  const distinct = new Set<number>();
  for (const { times } of group.members) for (const time of times) distinct.add(time);
  const times = new Float64Array(distinct).sort();
  const members = group.members.map((series): GridSeries => {
    const present = new Uint8Array(times.length);
    if (series.times.length === times.length) return { ...series, present: present.fill(1) };
    const values = new Float64Array(times.length);
    series.times.forEach((time, i) => {
      const step = countBelow(times, time);
      present[step] = 1;
      values[step] = series.values[i];
    });
    return { labels: series.labels, present, values };
  });
  return { ...group, members, times };
}

function* timedGroups(result: QueryResult): Iterable<TimedGroup> {
  if (result.type === 'matrix') {
    for (const group of groupByHistogram(result.series)) yield onOwnTimes(group);
    return;
  }
  const times = result.type === 'range' ? stepTimes(result.grid) : Float64Array.of(result.time);
  for (const group of groupByHistogram(gridSeriesOf(result))) yield { ...group, times };
}

function coverageFrom(sampleCounts: QueryResult): Coverage {
  const byLabels = new Map(gridSeriesOf(sampleCounts).map((series) => [labelsKey(series.labels), series]));
  return ({ labels }) => byLabels.get(labelsKey(labels));
}

/**
 * The histograms in a result, in label order; other series are passed over.
 * For a result summed by `le`, `sampleCounts` is the same sum of how many samples each series gave.
 */
export async function readHistograms(
  result: QueryResult,
  pacer: Pacer,
  sampleCounts?: QueryResult,
): Promise<HistogramSeries[]> {
  const coverage = sampleCounts && coverageFrom(sampleCounts);
  const histograms: HistogramSeries[] = [];
  for (const group of timedGroups(result)) {
    const read = readerFor(group, coverage);
    const samples: DistributionSample[] = [];
    for (let step = 0; step < group.times.length; step++) {
      const distribution = read(step);
      if (distribution) samples.push({ time: group.times[step], distribution });
      if (pacer.due(distribution?.counts.length ?? 1)) await pacer.pause();
    }
    if (samples.length > 0) histograms.push({ labels: group.labels, samples });
  }
  return histograms;
}
