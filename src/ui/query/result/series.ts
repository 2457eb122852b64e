import type { NativeHistogram } from '../../../model/histogram/histogram';
import { METRIC_NAME, NO_LABELS, type Labels } from '../../../model/labels/labels';
import type { GridSeries, QueryResult, SampledSeries } from '../../../model/results';
import type { StepGrid } from '../../../model/time/time';

function plain(text: string): string {
  return text.toLowerCase().replaceAll('"', '');
}

/** `up{job=api, pod=a}`. Not `formatSeries`, whose quoting takes most of the time on a large result. */
function searchedText(labels: Labels): string {
  let name = '';
  let pairs = '';
  for (let i = 0; i < labels.length; i += 2) {
    if (labels[i] === METRIC_NAME) name = labels[i + 1];
    else pairs += `${pairs && ', '}${labels[i]}=${labels[i + 1]}`;
  }
  return plain(`${name}{${pairs}}`);
}

/** Every word must occur in the series' name, in any case, unless it starts with a minus. Quotes may be left out. */
export function seriesFilter(filter: string): (labels: Labels) => boolean {
  const words = plain(filter).match(/\S+/g) ?? [];
  if (words.length === 0) return () => true;
  const isExclusion = (word: string) => /^-./.test(word);
  const wanted = words.filter((word) => !isExclusion(word));
  const unwanted = words.filter(isExclusion).map((word) => word.slice(1));
  return (labels) => {
    const text = searchedText(labels);
    return wanted.every((word) => text.includes(word)) && !unwanted.some((word) => text.includes(word));
  };
}

export interface Sample {
  readonly time: number;
  readonly value: number | string;
  readonly histogram?: NativeHistogram;
}

/** One series of any kind of result. A scalar or a string is a series without labels. */
export interface ResultSeries {
  readonly labels: Labels;
  samples(): Sample[];
}

export function hasHistograms(result: QueryResult): boolean {
  if (result.type === 'vector') return result.samples.some(({ histogram }) => histogram);
  return 'series' in result && result.series.some(({ histograms }) => histograms?.some(Boolean));
}

function ownSamples({ times, values, histograms }: SampledSeries): Sample[] {
  return Array.from(times, (time, i) => ({ time, value: values[i], histogram: histograms?.[i] }));
}

function gridSamples({ present, values, histograms }: GridSeries, { start, step }: StepGrid): Sample[] {
  const steps = [...present.keys()].filter((i) => present[i]);
  return steps.map((i) => ({ time: start + i * step, value: values[i], histogram: histograms?.[i] }));
}

export function seriesOf(result: QueryResult): ResultSeries[] {
  switch (result.type) {
    case 'scalar':
    case 'string':
      return [{ labels: NO_LABELS, samples: () => [result] }];
    case 'vector':
      return result.samples.map(({ labels, value, histogram }) => ({
        labels,
        samples: () => [{ time: result.time, value, histogram }],
      }));
    case 'matrix':
      return result.series.map((series) => ({ labels: series.labels, samples: () => ownSamples(series) }));
    case 'range':
      return result.series.map((series) => ({
        labels: series.labels,
        samples: () => gridSamples(series, result.grid),
      }));
  }
}

/** A result with only some of its series, by their indexes. */
export function withSeries(result: QueryResult, order: readonly number[]): QueryResult {
  if (result.type === 'vector') return { ...result, samples: order.map((i) => result.samples[i]) };
  if (result.type === 'matrix') return { ...result, series: order.map((i) => result.series[i]) };
  if (result.type === 'range') return { ...result, series: order.map((i) => result.series[i]) };
  return result;
}
