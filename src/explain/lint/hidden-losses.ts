import { code, say, seriesCount } from '../../model/text/prose';
import { printExpr } from '../../promql/print';
import { isSelector } from '../../promql/walk';
import type { Check } from '../findings/check';
import { MAX_EXAMPLES } from '../limits';
import { filtered, matchingOf, seriesQuery } from '../queries';
import { ancestorsOf, isCall, isJoin, metricOf, operationOf, otherSide, SIDES } from '../syntax';

// A query can have a result and still lose series on the way, with nothing to show for it.

export const hiddenMisspelling: Check = async (context) => {
  const { node, querier, query } = context;
  if (!isSelector(node) || metricOf(node) === '') return undefined;
  const cover = ancestorsOf(query.expr, node).find(
    (one) =>
      isCall(one, 'absent', 'absent_over_time') ||
      (one.kind === 'binary' && (one.op === 'or' || one.op === 'unless')),
  );
  if (!cover || (await querier.count(seriesQuery(node))) > 0) return undefined;
  const { unknownMetric } = await import('../causes/metric-name');
  const { lastMatcher } = await import('../causes/matchers');
  const result = (await unknownMetric(context)) ?? (await lastMatcher(context));
  if (!result?.mistake || !result.proposals?.some(Boolean)) return undefined;
  return {
    ...result,
    detail: say`${result.detail} The query still has a result, because of its ${code(operationOf(cover))}.`,
  };
};

export const termsDropped: Check = async (context) => {
  const { node, querier } = context;
  if (node.kind !== 'binary' || node.op !== '+' || !isJoin(node) || node.group) return undefined;
  if (node.fillLeft !== undefined || node.fillRight !== undefined) return undefined;
  if ((await querier.count(printExpr(node))) === 0) return undefined;
  for (const side of SIDES) {
    const [own, other] = [node[side], node[otherSide(side)]].map(seriesQuery);
    const { samples, total } = await querier.subset(
      filtered(own, 'unless', matchingOf(node), other),
      MAX_EXAMPLES,
    );
    if (total === 0) continue;
    const { zeroFor } = await import('../causes/missing-zero');
    return {
      severity: 'note',
      message: say`${code('+')} drops ${seriesCount(total)} with no partner on the ${otherSide(side)}`,
      detail: say`A missing series is not a zero: where ${code(other)} has none, the sum is left out.`,
      evidence: { rows: samples.map(({ labels }) => ({ side, labels })), marked: [] },
      proposals: [await zeroFor(context, node, otherSide(side))],
    };
  }
  return undefined;
};
