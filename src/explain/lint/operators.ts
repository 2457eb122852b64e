import { formatMatcher } from '../../model/labels/matchers';
import { code, codeList, say } from '../../model/text/prose';
import type { Expr } from '../../promql/ast';
import { printExpr } from '../../promql/print';
import { childrenOf, isSelector, nodesOf, withoutParens } from '../../promql/walk';
import type { Check } from '../findings/check';
import { aggregateSides, keepLabel, keepsLabel, removeBool, switchTo } from '../findings/edits';
import { withMatchers } from '../queries';
import { hasSeries, mergersIn, operationOf, SIDES } from '../syntax';

// Operators that do not do what their author meant, whatever the data.

/** The one selector of a side that only passes it through functions and aggregations, and the side's text without it. */
function plainSeries(side: Expr) {
  const nodes = nodesOf(withoutParens(side));
  const selector = nodes.at(-1);
  if (!selector || !isSelector(selector) || !hasSeries(side)) return undefined;
  if (nodes.some((node) => childrenOf(node).length > 1)) return undefined;
  const shape = printExpr(nodes[0]).replace(printExpr(selector), () => printExpr(withMatchers(selector, [])));
  return { shape, matchers: selector.matchers };
}

export const dividedByItself: Check = ({ node, query }) => {
  if (node.kind !== 'binary' || node.op !== '/' || node.matching) return undefined;
  const [numerator, denominator] = [node.left, node.right].map(plainSeries);
  if (!numerator || !denominator || numerator.shape !== denominator.shape) return undefined;
  const shared = denominator.matchers.map(formatMatcher);
  const extra = numerator.matchers.filter((matcher) => !shared.includes(formatMatcher(matcher)));
  if (extra.length === 0 || numerator.matchers.length - extra.length < shared.length) return undefined;
  const labels = [...new Set(extra.map(({ name }) => name))];
  const mergers = mergersIn(node);
  if (!mergers.every((merger) => labels.every((label) => keepsLabel(merger, label)))) return undefined;

  return {
    message: say`Each series is divided by itself`,
    detail: say`Series pair up on all their labels, ${codeList(labels)} too, so the ratio can only be 1 or NaN. For a share of the total, add up each side first.`,
    proposals: [
      mergers.length > 0 && labels.length === 1
        ? {
            title: say`Do not group by ${codeList(labels)}`,
            edits: mergers.flatMap((merger) => keepLabel(merger, labels[0], false, query.text)),
          }
        : aggregateSides(node, SIDES, 'sum', { keyword: 'without', labels }),
    ],
  };
};

export const boolAsCondition: Check = ({ node }) => {
  const name = operationOf(node);
  const input = name === 'and' || name === 'count' ? childrenOf(node).at(-1) : undefined;
  const condition = input && withoutParens(input);
  if (condition?.kind !== 'binary' || !condition.returnsBool) return undefined;
  return {
    message: say`${code(name)} ignores the 0 or 1 that ${code('bool')} gives`,
    detail: say`It asks only whether a series exists, and with ${code('bool')} every series does, so ${code(printExpr(condition))} filters nothing.`,
    proposals: [node.kind === 'aggregation' ? switchTo(node, 'sum') : undefined, removeBool(condition)],
  };
};
