import type { FractionCalculation, RankCalculation } from '../../model/histogram/fraction';
import type { NoQuantile, QuantileCalculation } from '../../model/histogram/quantile';
import { code, figure, quantity, say, type Prose } from '../../model/text/prose';
import type { Unit } from '../../model/text/units';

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
