import type { Matcher } from '../../model/labels/matchers';

export const FILTER_PREFIX = 'filter.';

/** The Histograms page filters by lists of values, so no other kind of matcher can go there. */
export function isHistogramFilter({ op }: Matcher): boolean {
  return op === '=';
}

/** A link to a histogram's full view. Takes the name of its series (`x_bucket`, or a native `x`) or of its family. */
export function histogramParams(metric: string, matchers: readonly Matcher[]): URLSearchParams {
  const filters = matchers.filter(isHistogramFilter).map(({ name, value }) => [FILTER_PREFIX + name, value]);
  return new URLSearchParams([['metric', metric], ...filters]);
}
