import { formatMatcher } from '../../model/matchers';
import type { Expr } from '../../promql/ast';
import { printClause, printExpr } from '../../promql/print';
import { isSelector, withoutParens } from '../../promql/walk';
import { callOn, replace } from '../findings/edits';
import type { Rule } from '../findings/finding';
import { code, codeList, say } from '../prose';
import { withMatchers } from '../queries';
import { inputOf, selectorsIn } from '../syntax';

// Operators that do not do what their author meant, whatever the data.

/** A selector, alone or in a function such as `rate`, with its text apart from the matchers. */
function plainSeries(side: Expr) {
  const node = withoutParens(side);
  const selector = node.kind === 'call' && node.args.length === 1 ? inputOf(node) : node;
  if (!selector || !isSelector(selector)) return undefined;
  const bare = withMatchers(selector, []);
  return {
    shape: printExpr(node.kind === 'call' ? { ...node, args: [bare] } : bare),
    matchers: selectorsIn(node)[0].matchers,
  };
}

export const dividedByItself: Rule = {
  id: 'divided-by-itself',
  examine({ node }) {
    if (node.kind !== 'binary' || node.op !== '/' || node.matching) return undefined;
    const [part, whole] = [node.left, node.right].map(plainSeries);
    if (!part || !whole || part.shape !== whole.shape) return undefined;
    const shared = whole.matchers.map(formatMatcher);
    const extra = part.matchers.filter((matcher) => !shared.includes(formatMatcher(matcher)));
    if (extra.length === 0 || part.matchers.length - extra.length < shared.length) return undefined;
    const labels = [...new Set(extra.map(({ name }) => name))];
    const head = `sum ${printClause({ keyword: 'without', labels })}`;
    return {
      title: say`Each series is divided by itself`,
      detail: say`Series pair up on all their labels, ${codeList(labels)} too, so the ratio can only be 1 or NaN. For a share of the total, add up each side first.`,
      proposals: [
        {
          label: say`Take ${code(head)} of both sides`,
          edits: [node.left, node.right].flatMap((side) => callOn(side, `${head} `)),
        },
      ],
    };
  },
};

export const boolAsCondition: Rule = {
  id: 'bool-as-condition',
  examine({ node }) {
    const condition = node.kind === 'binary' && node.op === 'and' ? withoutParens(node.right) : undefined;
    if (condition?.kind !== 'binary' || !condition.returnsBool) return undefined;
    return {
      title: say`${code('and')} ignores the 0 or 1 that ${code('bool')} gives`,
      detail: say`It asks only whether a series exists on the right, and with ${code('bool')} every series does, so ${code(printExpr(condition))} filters nothing.`,
      proposals: [{ label: say`Remove ${code('bool')}`, edits: [replace(condition.opSpan, condition.op)] }],
    };
  },
};
