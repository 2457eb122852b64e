import { getLabel, labelNames, metricName } from '../model/labels';
import type { InstantResult, RangeResult } from '../model/results';
import type { Track } from './cells/tracks';
import { acrossSeries, overSteps, splitTracks, totalOf, type SeriesOrder, type TrackGroup } from './columns';
import type { Heatmap } from './heatmap';
import { findRounds, readingsAt } from './scrapes';

/** A gauge falls about as often as it rises; a counter only when it restarts. */
const RISES_PER_RESET = 10;

/** The labels whose values tell these series apart. */
export function varyingLabels(series: readonly Pick<Track, 'labels'>[]): string[] {
  const names = new Set(series.flatMap(({ labels }) => labelNames(labels)));
  const varies = (name: string) =>
    series.some(({ labels }) => getLabel(labels, name) !== getLabel(series[0].labels, name));
  return [...names].filter(varies).sort();
}

/** Whether these are a counter's own samples, whose picture shows totals so far rather than what happened when. */
export function areRunningTotals(tracks: readonly Track[]): boolean {
  const changes = tracks.flatMap(({ labels, readings }) =>
    metricName(labels) === ''
      ? []
      : readings.slice(1).map(({ distribution }, i) => distribution.total - readings[i].distribution.total),
  );
  return (
    changes.filter((change) => change > 0).length >
    RISES_PER_RESET * (1 + changes.filter((change) => change < 0).length)
  );
}

function overSamples(groups: readonly TrackGroup[]): Heatmap[] {
  const rounds = findRounds(groups.flatMap(({ tracks }) => tracks));
  const span = { start: rounds.times[0] - rounds.interval, end: rounds.times[rounds.times.length - 1] };
  return groups.map(({ labels, tracks }) => {
    const columns = readingsAt(tracks, rounds);
    return { labels, across: 'time', measure: 'value', ...span, columns, total: undefined };
  });
}

/**
 * Heatmaps of the histograms in a query's result, summed or split by a label. The numbers are the result's own.
 * With data at only one time, there is a column for each series.
 */
export function heatmapsOfResult(
  result: InstantResult | RangeResult,
  tracks: readonly Track[],
  split: string | undefined,
  order: SeriesOrder,
): Heatmap[] {
  const groups = splitTracks(tracks, split);
  const time = tracks[0]?.readings[0].time;
  const oneTime = tracks.every(({ readings }) => readings.length === 1 && readings[0].time === time);
  if (oneTime) return groups.map((group) => acrossSeries(group, 'value', order));
  const heatmaps =
    result.type === 'range'
      ? groups.map((group) => overSteps(group, result.grid, 'value'))
      : overSamples(groups);
  return heatmaps.map((heatmap) => ({ ...heatmap, total: totalOf(heatmap.columns) }));
}
