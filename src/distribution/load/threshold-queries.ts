import { oneOf } from '../../model/labels/matchers';
import { formatFloat, parseFloatText } from '../../model/text/numbers';
import { shareUnder } from '../analysis/estimates';
import type { Distribution } from '../cells/distribution';
import { narrowed, onePerHistogram, printCall, printSeries, printSum, type HistogramQuery } from './query';

/** `spellings` are the values that `le` has in the source. */
function printShare(query: HistogramQuery, threshold: number, spellings: readonly string[]): string {
  const spelled = (bound: number) => spellings.filter((text) => parseFloatText(text) === bound);
  if (query.form === 'le' && !query.mixedBounds && spelled(threshold).length > 0) {
    // Unlike `histogram_fraction`, this works on classic buckets in every version.
    const upTo = (bound: number) => `sum(${printSeries(narrowed(query, oneOf('le', spelled(bound))))})`;
    return `${upTo(threshold)} / ${upTo(Infinity)}`;
  }
  const opening = query.form === 'vmrange' ? 'histogram_share(' : 'histogram_fraction(-Inf, ';
  return `${opening}${formatFloat(threshold)}, ${printSum(query)})`;
}

export interface ThresholdQueries {
  readonly share: string;
  /** The share's bounds, where they differ from it, are not plain 0 or 1, and can be written. */
  readonly min: string | undefined;
  readonly max: string | undefined;
  readonly burnRate: string;
  readonly budgetLeft: string;
}

interface Subject {
  readonly query: HistogramQuery;
  readonly distribution: Distribution;
}

function ofSum({ query, distribution }: Subject, threshold: number, spellings: readonly string[]) {
  const cut = shareUnder(distribution, threshold)?.cut;
  const at = (edge = NaN) => (Number.isFinite(edge) ? printShare(query, edge, spellings) : undefined);
  return { share: printShare(query, threshold, spellings), min: at(cut?.lower), max: at(cut?.upper) };
}

/** The `le` series, but for any bound that its histogram had for only a part of the window. */
function steadyBuckets(query: HistogramQuery): string {
  if (!query.over) return printSeries(query);
  const [own, all] = [query, onePerHistogram(query)].map((each) => printCall(each, 'count_over_time'));
  return `${printSeries(query)} and ${own} == ignoring (le) group_left () ${all}`;
}

/** Each series is judged by its own bounds, and the observations are then added up. */
function ofEachSeries({ query, distribution }: Subject, threshold: number, spellings: readonly string[]) {
  const classic = query.form === 'le';
  const counts = classic ? printSeries(onePerHistogram(query)) : `histogram_count(${printSeries(query)})`;
  const ofAll = (observations: string) => `sum(${observations}) / sum(${counts})`;
  const histograms = classic ? steadyBuckets(query) : printSeries(query);
  const fractions = `histogram_fraction(-Inf, ${formatFloat(threshold)}, ${histograms})`;
  const share = shareUnder(distribution, threshold);
  const bounded = classic && share?.min !== share?.max;
  const nearest = (pick: 'min' | 'max', wanted: (bound: number) => boolean) => {
    const bounds = spellings.filter((text) => wanted(parseFloatText(text) ?? NaN));
    if (!bounded || bounds.length === 0) return undefined;
    return ofAll(`${pick} without (le) (${steadyBuckets(narrowed(query, oneOf('le', bounds)))})`);
  };
  return {
    // The comparison drops the NaN of a series without observations.
    share: ofAll(`${fractions} * ${classic ? 'ignoring (le) ' : ''}${counts} >= 0`),
    min: nearest('max', (bound) => bound <= threshold),
    max: nearest('min', (bound) => bound >= threshold),
  };
}

export function thresholdQueries(
  subject: Subject,
  { threshold, objective }: { threshold: number; objective: number },
  spellings: readonly string[],
): ThresholdQueries {
  const shares = (subject.distribution.layouts ? ofEachSeries : ofSum)(subject, threshold, spellings);
  const burnRate = `(1 - ${shares.share}) / (1 - ${formatFloat(objective)})`;
  return { ...shares, burnRate, budgetLeft: `1 - ${burnRate}` };
}
