import { countedBuckets, type Bucket } from '../../model/histogram/buckets';
import { classicBucketAt, classicBuckets, monotonicCounts } from '../../model/histogram/classic';
import {
  classicFraction,
  nativeFraction,
  type FractionCalculation,
  type RankCalculation,
} from '../../model/histogram/fraction';
import { hasCustomBuckets, type NativeHistogram } from '../../model/histogram/histogram';
import {
  classicQuantile,
  nativeQuantile,
  type NoQuantile,
  type QuantileCalculation,
} from '../../model/histogram/quantile';
import { compareLabels, getLabel, type Labels } from '../../model/labels/labels';
import { matchKey } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import { parseFloatText } from '../../model/text/numbers';
import { code, figure, quantity, say, type Prose } from '../../model/text/prose';
import type { Unit } from '../../model/text/units';
import type { Call } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { withoutParens } from '../../promql/walk';
import type { Querier } from '../querier';
import { groupSizes, seriesQuery } from '../queries';
import { inputOf } from '../syntax';
import { fetchGroups, fetchResults, largestGroups, type Group, type Groups } from './groups';

export type CountedBucket = Pick<Bucket, 'lower' | 'upper' | 'count'>;

/** One histogram of either kind, with the evaluator's own arithmetic bound to it. */
export interface ExplainedHistogram {
  readonly labels: Labels;
  readonly kind: 'classic' | 'exponential' | 'custom';
  /** Ascending, each with its own count. */
  readonly buckets: readonly CountedBucket[];
  /** What the source gave for it. */
  readonly results: readonly VectorSample[];
  quantile(quantile: number): QuantileCalculation;
  fraction(from: number, to: number): FractionCalculation;
}

interface HistogramsExplanation extends Omit<Groups, 'byKey'> {
  /** All of them, unless `total` is larger. */
  readonly histograms: readonly ExplainedHistogram[];
  readonly total: number;
  /** The values of the call's scalar arguments. */
  readonly parameters: readonly number[];
}

type Arithmetic = Omit<ExplainedHistogram, 'labels' | 'results'>;

function native(histogram: NativeHistogram): Arithmetic {
  return {
    kind: hasCustomBuckets(histogram) ? 'custom' : 'exponential',
    buckets: countedBuckets(histogram),
    quantile: (quantile) => nativeQuantile(quantile, histogram),
    fraction: (from, to) => nativeFraction(from, to, histogram),
  };
}

function classic({ members }: Group): Arithmetic | undefined {
  const pairs = members.flatMap(({ labels, value }) => {
    const bound = parseFloatText(getLabel(labels, 'le'));
    return bound === undefined ? [] : [[bound, value] as const];
  });
  if (pairs.length === 0) return undefined;
  const cumulative = classicBuckets(pairs);
  const repaired = { bounds: cumulative.bounds, counts: monotonicCounts(cumulative).counts };
  return {
    kind: 'classic',
    buckets: repaired.bounds.map((_, i) => classicBucketAt(repaired, i)),
    quantile: (quantile) => classicQuantile(quantile, cumulative),
    fraction: (from, to) => classicFraction(from, to, cumulative),
  };
}

/** Nothing for a group that was fetched in part, or that mixes the two kinds. */
function arithmeticOf(group: Group): Arithmetic | undefined {
  const histogram = group.members.find((member) => member.histogram)?.histogram;
  if (group.members.length < group.size || (histogram && group.size > 1)) return undefined;
  return histogram ? native(histogram) : classic(group);
}

async function parametersOf({ args }: Call, querier: Querier): Promise<number[]> {
  const values: number[] = [];
  for (const argument of args.map(withoutParens).filter((one) => typeOf(one) === 'scalar')) {
    values.push(
      argument.kind === 'number' ? argument.value : ((await querier.value(printExpr(argument))) ?? NaN),
    );
  }
  return values;
}

/** For `histogram_quantile`, `histogram_quantiles` and `histogram_fraction`. Of too many, the `preferred` are fetched. */
export async function explainHistograms(
  call: Call,
  querier: Querier,
  preferred?: readonly Labels[],
): Promise<HistogramsExplanation> {
  const input = seriesQuery(inputOf(call) ?? call);
  const added = call.args.map(withoutParens).flatMap((one) => (one.kind === 'string' ? one.value : []));
  const choice = { keyword: 'without', labels: ['le', ...added] } as const;
  const keys =
    (await querier.count(input)) > querier.maxSeries
      ? (preferred ?? (await largestGroups(input, choice, querier)))
      : undefined;
  const { byKey } = await fetchGroups(input, choice, querier, keys);
  const { byKey: results, ...feedback } = await fetchResults(printExpr(call), choice, querier, keys);
  const histograms = [...byKey.values()].flatMap((group) => {
    const arithmetic = arithmeticOf(group);
    return arithmetic
      ? { ...arithmetic, labels: group.key, results: results.get(matchKey(group.key, choice))?.members ?? [] }
      : [];
  });
  return {
    ...feedback,
    histograms: histograms.sort((a, b) => compareLabels(a.labels, b.labels)),
    total: keys ? await querier.count(groupSizes(input, choice)) : histograms.length,
    parameters: await parametersOf(call, querier),
  };
}

export const WHY_NO_QUANTILE: Readonly<Record<NoQuantile, Prose>> = {
  'invalid-quantile': say`A quantile has to be between 0 and 1.`,
  empty: say`There were no observations in the window, so there is no quantile. A longer window may hold some.`,
  'no-infinite-bucket': say`The ${code('le="+Inf"')} bucket, which holds the total, is missing. A matcher on ${code('le')} or a relabeling rule may have removed it.`,
  'one-bucket': say`There is only the ${code('le="+Inf"')} bucket, which says nothing about where the observations lie.`,
  'among-nans': say`The rank falls among observations that were NaN, which count as higher than any bucket.`,
};

export function hasNoQuantile(method: QuantileCalculation['method']): method is NoQuantile {
  return method in WHY_NO_QUANTILE;
}

/** How `histogram_quantile` comes to its value, a sentence a step. */
export function quantileSteps(quantile: number, calculation: QuantileCalculation, unit: Unit): Prose[] {
  const { method, total, rank, bucket, share = 0, value, repair } = calculation;
  if (hasNoQuantile(method)) return [WHY_NO_QUANTILE[method]];
  if (!bucket) return [];
  if (Number.isNaN(value))
    return [
      say`The rank, ${figure(rank)}, falls in a bucket that holds ${figure(bucket.count)}, so there is nothing to interpolate in, and the result is NaN.`,
    ];
  const bound = (at: number) => quantity(at, unit);
  const [lower, upper, result] = [bucket.lower, bucket.upper, value].map(bound);
  const percent = quantity(share, 'ratio');
  const estimates = {
    linear: say`Its observations are taken to be evenly spread, so the estimate is linear: ${lower} + ${percent} × (${upper} − ${lower}) = ${result}. The true quantile can be anywhere in the bucket.`,
    exponential: say`Its observations are taken to be evenly spread on a logarithmic axis, so the estimate is exponential: ${lower} × (${upper} / ${lower}) ^ ${figure(share)} = ${result}. The true quantile can be anywhere in the bucket.`,
    'lower-bound': say`That bucket has no upper end to interpolate to, so the result is its lower bound, ${result}. The true quantile is higher, perhaps by far: the histogram needs a larger bucket.`,
    'upper-bound': say`There is nothing to interpolate from, so the result is its upper bound, ${result}.`,
  };
  return [
    ...(repair
      ? [
          say`The cumulative counts fell between ${bound(repair.lowestBound)} and ${bound(repair.highestBound)}, which they never should, and were levelled first.`,
        ]
      : []),
    say`The histogram holds ${figure(total)} in all, so the rank to find is ${figure(quantile)} × ${figure(total)} = ${figure(rank)}.`,
    say`That is in the bucket from ${lower} to ${upper}, which holds ${figure(bucket.count)} and has ${figure(bucket.below)} below it: the rank is ${percent} of the way through.`,
    estimates[method],
  ];
}

export function fractionSteps(
  [from, to]: readonly number[],
  { value, total, lower, upper }: FractionCalculation,
  unit: Unit,
): Prose[] {
  if (!lower || !upper) {
    return [
      Number.isNaN(value)
        ? say`There is no total to take a share of.`
        : say`The interval is empty, so the share is 0.`,
    ];
  }
  const below = (limit: number, { rank, bucket }: RankCalculation) =>
    bucket
      ? say`${quantity(limit, unit)} cuts the bucket from ${quantity(bucket.lower, unit)} to ${quantity(bucket.upper, unit)}, so by ${bucket.spread} interpolation about ${figure(rank)} lie below it.`
      : say`Exactly ${figure(rank)} lie at or below ${quantity(limit, unit)}.`;
  return [
    say`The histogram holds ${figure(total)} in all.`,
    below(from, lower),
    below(to, upper),
    say`The share between them is (${figure(upper.rank)} − ${figure(lower.rank)}) / ${figure(total)} = ${figure(value)}.`,
  ];
}
