import { varyingLabels } from '../model/labels/label-sets';
import { metricName } from '../model/labels/labels';
import type { Pacer } from '../model/pacer';
import type { InstantResult, RangeResult } from '../model/results';
import type { TimeRange } from '../model/time/time';
import type { Distribution } from './cells/distribution';
import { divideDistribution, sumDistributions } from './cells/sum';
import { readTracks, type Track } from './cells/tracks';
import { acrossSeries, columnsIn, overSteps, splitTracks, totalOf, type TrackGroup } from './columns';
import type { Column, Heatmap, Measure, SeriesOrder, TotalMeasure } from './heatmap';
import { panelsOf, type Panels } from './panels';
import { findRounds, readingsAt } from './scrapes';

/** A gauge falls about as often as it rises; a counter only when it restarts. */
const RISES_PER_RESET = 10;

/** Whether these are a counter's own samples, whose picture shows totals so far rather than what happened when. */
function areRunningTotals(tracks: readonly Track[]): boolean {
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

type Result = InstantResult | RangeResult;

function countTimes(columns: readonly Column[]): number {
  return new Set(columns.map(({ end }) => end)).size;
}

/** The sum of a result's steps would grow with their number, and mean nothing. */
function meanOf(columns: readonly Column[], times: number): Distribution | undefined {
  const sum = totalOf(columns);
  return sum && divideDistribution(sum, times);
}

async function overTime(
  result: Result,
  groups: readonly TrackGroup[],
  measure: Measure,
  pacer: Pacer,
): Promise<Heatmap[]> {
  const drawn: Omit<Heatmap, 'measure' | 'total'>[] = [];
  if (result.type === 'range') {
    for (const group of groups) drawn.push(await overSteps(group, result.grid, pacer));
  } else {
    const rounds = findRounds(groups.flatMap(({ tracks }) => tracks));
    const span = { start: rounds.times[0] - rounds.interval, end: rounds.times[rounds.times.length - 1] };
    for (const { labels, tracks } of groups)
      drawn.push({ labels, across: 'time', ...span, columns: await readingsAt(tracks, rounds, pacer) });
  }
  const times = countTimes(drawn.flatMap(({ columns }) => columns));
  return drawn.map((heatmap) => ({ ...heatmap, measure, total: meanOf(heatmap.columns, times) }));
}

export interface ResultView extends Panels {
  /** The labels that it can be split by, and the one that it is. */
  readonly labels: readonly string[];
  readonly split: string | undefined;
  /** All of them added up, and over time their mean. */
  readonly whole: Distribution | undefined;
  readonly totalMeasure: TotalMeasure;
  /** The omitted heatmaps too. */
  readonly all: readonly Heatmap[];
  /** How many histograms there were, if any were added together. */
  readonly summed: number | undefined;
  readonly runningTotals: boolean;
}

export interface ResultOptions {
  readonly split: string | undefined;
  readonly order: SeriesOrder | undefined;
  /** What the query gives. */
  readonly measure: Measure;
}

/**
 * Heatmaps of the histograms in a query's result, summed or split by a label. The numbers are the result's own.
 * With data at only one time, there is a column for each series.
 */
export async function viewOfResult(
  result: Result,
  { split: wantedSplit, order, measure }: ResultOptions,
  pacer: Pacer,
): Promise<ResultView> {
  const tracks = await readTracks(result, pacer);
  const labels = varyingLabels(tracks.map((track) => track.labels));
  const split = labels.find((label) => label === wantedSplit);
  const groups = splitTracks(tracks, split);
  const oneTime = tracks.every(
    ({ readings }) => readings.length === 1 && readings[0].time === tracks[0].readings[0].time,
  );
  const all = oneTime
    ? groups.map((group) => acrossSeries(group, measure, order))
    : await overTime(result, groups, measure, pacer);
  return {
    ...panelsOf(all),
    all,
    labels,
    split,
    whole: sumDistributions(all.flatMap(({ total }) => total ?? [])),
    // A mean of rates is still a rate.
    totalMeasure: oneTime || measure === 'rate' ? measure : 'mean',
    summed: !oneTime && tracks.length > groups.length ? tracks.length : undefined,
    runningTotals: areRunningTotals(tracks),
  };
}

/** The mean over a range of time of the whole view, or of one of its heatmaps. */
export function meanIn(
  { all }: ResultView,
  panel: Heatmap | undefined,
  range: TimeRange,
): Distribution | undefined {
  const held = columnsIn(
    all.flatMap(({ columns }) => columns),
    range,
  );
  return meanOf(panel ? columnsIn(panel.columns, range) : held, countTimes(held));
}
