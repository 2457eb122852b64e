import { varyingLabels } from '../model/label-sets';
import { metricName } from '../model/labels';
import type { Pacer } from '../model/pacer';
import type { InstantResult, RangeResult } from '../model/results';
import type { Distribution } from './cells/distribution';
import { sumDistributions } from './cells/sum';
import { readTracks, type Track } from './cells/tracks';
import { acrossSeries, overSteps, splitTracks, totalOf, type TrackGroup } from './columns';
import type { Heatmap, SeriesOrder } from './heatmap';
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

async function overTime(result: Result, groups: readonly TrackGroup[], pacer: Pacer): Promise<Heatmap[]> {
  const drawn: Omit<Heatmap, 'measure' | 'total'>[] = [];
  if (result.type === 'range') {
    for (const group of groups) drawn.push(await overSteps(group, result.grid, pacer));
  } else {
    const rounds = findRounds(groups.flatMap(({ tracks }) => tracks));
    const span = { start: rounds.times[0] - rounds.interval, end: rounds.times[rounds.times.length - 1] };
    for (const { labels, tracks } of groups)
      drawn.push({ labels, across: 'time', ...span, columns: await readingsAt(tracks, rounds, pacer) });
  }
  return drawn.map((heatmap) => ({ ...heatmap, measure: 'value', total: totalOf(heatmap.columns) }));
}

export interface ResultView extends Panels {
  /** The labels that it can be split by, and the one that it is. */
  readonly labels: readonly string[];
  readonly split: string | undefined;
  readonly whole: Distribution | undefined;
  /** How many histograms there were, if any were added together. */
  readonly summed: number | undefined;
  readonly runningTotals: boolean;
}

/**
 * Heatmaps of the histograms in a query's result, summed or split by a label. The numbers are the result's own.
 * With data at only one time, there is a column for each series.
 */
export async function viewOfResult(
  result: Result,
  wantedSplit: string | undefined,
  order: SeriesOrder | undefined,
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
    ? groups.map((group) => acrossSeries(group, 'value', order))
    : await overTime(result, groups, pacer);
  return {
    ...panelsOf(all),
    labels,
    split,
    whole: sumDistributions(all.flatMap(({ total }) => total ?? [])),
    summed: !oneTime && tracks.length > groups.length ? tracks.length : undefined,
    runningTotals: areRunningTotals(tracks),
  };
}
