import type { Bounded } from './estimates';

export interface Budget {
  /** How many times faster than the objective allows observations go over the threshold. */
  readonly burnRate: Bounded;
  /** The share of the allowed misses that is unspent; negative once it is overspent. */
  readonly left: Bounded;
  /** It rests on the bounds and not on the estimate, so it is `unknown` when they lie either side of the objective. */
  readonly verdict: 'met' | 'overspent' | 'unknown';
}

/** `objective` is the share that should be under the threshold, below 1. */
export function errorBudget({ estimate, least, most }: Bounded, objective: number): Budget {
  // Rounding is removed, so that a share that just meets the objective leaves exactly nothing.
  const burn = (share: number) => Number(((1 - share) / (1 - objective)).toPrecision(12));
  const burnRate = { estimate: burn(estimate), least: burn(most), most: burn(least) };
  return {
    burnRate,
    left: { estimate: 1 - burnRate.estimate, least: 1 - burnRate.most, most: 1 - burnRate.least },
    verdict: burnRate.most <= 1 ? 'met' : burnRate.least > 1 ? 'overspent' : 'unknown',
  };
}
