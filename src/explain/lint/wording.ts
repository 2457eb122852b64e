import { formatMatcher } from '../../model/matchers';
import { nearest } from '../../model/nearest';
import type { Expr } from '../../promql/ast';
import { AGGREGATIONS, findSignature, FUNCTIONS, RENAMED_FUNCTIONS } from '../../promql/catalogue/catalogue';
import { printClause, printExpr } from '../../promql/print';
import { isSelector, nodesOf, withoutParens } from '../../promql/walk';
import { insertAt } from '../../model/span';
import { callOn, renameCall, replace } from '../findings/edits';
import type { Proposal, Rule, Site } from '../findings/finding';
import { code, codeList, say } from '../prose';
import { withMatchers } from '../queries';
import { inputOf, isCall, selectorsIn } from '../syntax';
import { usualWindows } from './counters';

// Queries that do not say what their author meant, whatever the data.

function renameAll({ query }: Site, from: string, to: string): Proposal {
  const calls = nodesOf(query.expr).filter((node) => isCall(node, from));
  return { label: say`Use ${code(to)}`, edits: calls.map((call) => renameCall(call, to)) };
}

export const renamedFunction: Rule = {
  id: 'renamed-function',
  examine(site) {
    const { node } = site;
    const name = node.kind === 'call' && RENAMED_FUNCTIONS.get(node.name);
    if (!name) return undefined;
    const flag = say` A server needs ${code('--enable-feature=promql-experimental-functions')} for it.`;
    return {
      level: 'error',
      title: say`${code(node.name)} is now ${code(name)}`,
      detail: say`Prometheus 3 renamed it; the arguments are the same.${FUNCTIONS.get(name)?.experimental ? flag : ''}`,
      proposals: [renameAll(site, node.name, name)],
    };
  },
};

export const misspeltFunction: Rule = {
  id: 'misspelt-function',
  examine(site) {
    const { node } = site;
    if (node.kind !== 'call' || findSignature(node.name) || RENAMED_FUNCTIONS.has(node.name))
      return undefined;
    const meant = nearest(node.name, [...FUNCTIONS.keys(), ...AGGREGATIONS.keys()]);
    if (meant.length === 0) return undefined;
    return {
      level: 'error',
      title: say`PromQL has no function ${code(node.name)}`,
      detail: say`The nearest ${meant.length > 1 ? 'are' : 'is'} ${codeList(meant)}.`,
      proposals: meant.map((name) => renameAll(site, node.name, name)),
    };
  },
};

function lacksRange(node: Expr) {
  const at =
    node.kind === 'call' ? FUNCTIONS.get(node.name)?.params.findIndex(({ type }) => type === 'matrix') : -1;
  const input = node.kind === 'call' && at !== undefined && at >= 0 ? node.args.at(at) : undefined;
  return input?.kind === 'vectorSelector' ? input : undefined;
}

export const missingRange: Rule = {
  id: 'missing-range',
  examine(site) {
    const { node, query } = site;
    if (node.kind !== 'call' || !lacksRange(node)) return undefined;
    const ends = nodesOf(query.expr).flatMap((one) => lacksRange(one)?.selectorSpan.to ?? []);
    return {
      level: 'error',
      title: say`${code(node.name)} needs a window of samples`,
      detail: say`A selector alone gives one sample of each series. A range after it gives all those in that time.`,
      proposals: usualWindows(site).map((window) => ({
        label: say`Add ${code(`[${window}]`)}`,
        edits: ends.map((end) => insertAt(end, `[${window}]`)),
      })),
    };
  },
};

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
