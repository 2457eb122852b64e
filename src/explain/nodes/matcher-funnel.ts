import { METRIC_NAME } from '../../model/labels/labels';
import { compileMatcher } from '../../model/labels/matchers';
import type { MatcherNode, Selector } from '../../promql/ast';
import type { Querier } from '../querier';
import { seriesQuery, withMatchers } from '../queries';

export interface FunnelStep {
  readonly matcher: MatcherNode;
  /** The series left after this matcher and those before it. */
  readonly count: number;
}

/** The name first. Failing that, the first matcher that needs a value: a selector cannot do without one. */
function inTurn({ matchers }: Selector): MatcherNode[] {
  const able = matchers.filter((matcher) => !compileMatcher(matcher)(''));
  const first = able.find(({ name }) => name === METRIC_NAME) ?? able.at(0);
  return first ? [first, ...matchers.filter((matcher) => matcher !== first)] : [];
}

/** Applies a selector's matchers one at a time, and counts the series that each leaves. */
export async function funnelOf(selector: Selector, querier: Querier): Promise<FunnelStep[]> {
  const matchers = inTurn(selector);
  const steps: FunnelStep[] = [];
  for (const [i, matcher] of matchers.entries()) {
    const before = steps.at(-1)?.count;
    const settled = before === 0 || (matcher.op === '=~' && matcher.value === '.*');
    const count =
      before !== undefined && settled
        ? before
        : await querier.count(seriesQuery(withMatchers(selector, matchers.slice(0, i + 1))));
    steps.push({ matcher, count });
  }
  return steps;
}
