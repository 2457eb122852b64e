import { countedBuckets, type Bucket } from '../../model/histogram/buckets';
import { classicBucketAt, classicBuckets, monotonicCounts } from '../../model/histogram/classic';
import { classicFraction, nativeFraction, type FractionCalculation } from '../../model/histogram/fraction';
import { hasCustomBuckets, type NativeHistogram } from '../../model/histogram/histogram';
import { classicQuantile, nativeQuantile, type QuantileCalculation } from '../../model/histogram/quantile';
import { compareLabels, getLabel, type Labels } from '../../model/labels/labels';
import { matchKey } from '../../model/labels/matching';
import type { VectorSample } from '../../model/results';
import { parseFloatText } from '../../model/text/numbers';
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

export interface HistogramsExplanation extends Omit<Groups, 'byKey'> {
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
