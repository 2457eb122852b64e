import { labelSets, varyingLabels } from '../model/labels/label-sets';
import { metricName } from '../model/labels/labels';
import type { Pacer } from '../model/pacer';
import type { QueryResult } from '../model/results';
import type { TimeRange } from '../model/time/time';
import { divideDistribution, sumDistributions } from './cells/arithmetic';
import type { Distribution } from './cells/distribution';
import { readHistograms, type HistogramSeries } from './cells/histogram-series';
import {
  acrossSeries,
  columnsIn,
  overSteps,
  panelsOf,
  splitByLabel,
  totalOf,
  type Panels,
  type SeriesGroup,
} from './columns';
import type { Column, Heatmap, Measure, SeriesOrder, TotalMeasure } from './heatmap';
import { findScrapeTimes, samplesAt } from './scrapes';

/** A gauge falls about as often as it rises; a counter only when it restarts. */
const RISES_PER_RESET = 10;

/** Whether these are a counter's own samples, whose heatmap shows totals so far rather than what happened when. */
function areRunningTotals(histograms: readonly HistogramSeries[]): boolean {
  const changes = histograms
    .filter(({ labels }) => metricName(labels) !== '')
    .flatMap(({ samples }) =>
      samples.slice(1).map(({ distribution }, i) => distribution.total - samples[i].distribution.total),
    );
  const falls = changes.filter((change) => change < 0).length;
  return changes.filter((change) => change > 0).length > RISES_PER_RESET * (1 + falls);
}

function countTimes(columns: readonly Column[]): number {
  return new Set(columns.map(({ end }) => end)).size;
}

/** The sum of a result's steps would grow with their number, and mean nothing. */
function meanOf(columns: readonly Column[], times: number): Distribution | undefined {
  const sum = totalOf(columns);
  return sum && divideDistribution(sum, times);
}

async function overTime(
  result: QueryResult,
  groups: readonly SeriesGroup[],
  measure: Measure,
  pacer: Pacer,
): Promise<Heatmap[]> {
  const drawn: Omit<Heatmap, 'measure' | 'total'>[] = [];
  if (result.type === 'range') {
    for (const group of groups) drawn.push(await overSteps(group, result.grid, pacer));
  } else {
    const scrapeTimes = findScrapeTimes(groups.flatMap(({ histograms }) => histograms));
    const span = {
      start: scrapeTimes.times[0] - scrapeTimes.interval,
      end: scrapeTimes.times[scrapeTimes.times.length - 1],
    };
    for (const { labels, histograms } of groups)
      drawn.push({
        labels,
        across: 'time',
        ...span,
        columns: await samplesAt(histograms, scrapeTimes, pacer),
      });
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
  result: QueryResult,
  { split: wantedSplit, order, measure }: ResultOptions,
  pacer: Pacer,
): Promise<ResultView> {
  const histograms = await readHistograms(result, pacer);
  const labels = varyingLabels(labelSets(histograms));
  const split = labels.find((label) => label === wantedSplit);
  const groups = splitByLabel(histograms, split);
  const oneTime = histograms.every(
    ({ samples }) => samples.length === 1 && samples[0].time === histograms[0].samples[0].time,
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
    summed: !oneTime && histograms.length > groups.length ? histograms.length : undefined,
    runningTotals: areRunningTotals(histograms),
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
