import { nearest } from '../../model/text/nearest';
import { code, say, theNearest } from '../../model/text/prose';
import { insertAt, type TextEdit } from '../../model/text/span';
import type { Expr } from '../../promql/ast';
import { AGGREGATIONS, findSignature, FUNCTIONS, RENAMED_FUNCTIONS } from '../../promql/catalogue/catalogue';
import { printExpr } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { childrenOf, nodesOf, withoutParens } from '../../promql/walk';
import type { Check, CheckContext, Checks, Proposal } from '../findings/check';
import { callOn, renameOperation, replace, surround, typed } from '../findings/edits';
import { isCall, operationOf } from '../syntax';
import { kindOf, usualWindows } from './counters';

// Calls that make a query invalid, whatever the data.

function renameAll({ query }: CheckContext, from: string, to: string): Proposal {
  const calls = nodesOf(query.expr).filter((node) => isCall(node, from));
  return { title: say`Use ${code(to)}`, edits: calls.map((call) => renameOperation(call, to)) };
}

const renamedFunction: Check = (context) => {
  const { node } = context;
  const name = node.kind === 'call' && RENAMED_FUNCTIONS.get(node.name);
  if (!name) return undefined;
  const flag = say` A server needs ${code('--enable-feature=promql-experimental-functions')} for it.`;
  return {
    severity: 'error',
    message: say`${code(node.name)} is now ${code(name)}`,
    detail: say`Prometheus 3 renamed it; the arguments are the same.${FUNCTIONS.get(name)?.experimental ? flag : ''}`,
    proposals: [renameAll(context, node.name, name)],
  };
};

const misspeltFunction: Check = (context) => {
  const { node } = context;
  if (node.kind !== 'call' || findSignature(node.name) || RENAMED_FUNCTIONS.has(node.name)) return undefined;
  const meant = nearest(node.name, [...FUNCTIONS.keys(), ...AGGREGATIONS.keys()]);
  if (meant.length === 0) return undefined;
  return {
    severity: 'error',
    message: say`PromQL has no function ${code(node.name)}`,
    detail: theNearest(meant),
    proposals: meant.map((name) => renameAll(context, node.name, name)),
  };
};

/** The argument that is an instant vector where a function needs a range vector. */
function lacksRange(node: Expr): Expr | undefined {
  if (node.kind !== 'call') return undefined;
  const params = FUNCTIONS.get(node.name)?.params;
  return node.args.find((arg, i) => params?.[i]?.type === 'matrix' && typeOf(arg) === 'vector');
}

function addRange(input: Expr, window: string): TextEdit[] {
  if (input.kind === 'vectorSelector') return [insertAt(input.selectorSpan.to, `[${window}]`)];
  const loose = input.kind === 'binary' || input.kind === 'unary';
  return loose ? surround(input, '(', `)[${window}:]`) : [insertAt(input.to, `[${window}:]`)];
}

const missingRange: Check = (context) => {
  const { node, query } = context;
  const input = lacksRange(node);
  if (!input) return undefined;
  const stored = input.kind === 'vectorSelector';
  const inputs = nodesOf(query.expr).flatMap((one) => lacksRange(one) ?? []);
  return {
    severity: 'error',
    message: say`${code(operationOf(node))} needs a window of samples`,
    detail: stored
      ? say`A selector alone gives one sample of each series. A range after it gives all those in that time.`
      : say`Its input gives one sample of each series. A subquery, which is a range with a colon, evaluates it at steps through that time.`,
    proposals: usualWindows(context).map((window) => ({
      title: say`Add ${code(`[${window}${stored ? '' : ':'}]`)}`,
      edits: inputs.flatMap((one) => addRange(one, window)),
    })),
  };
};

const unwantedRange: Check = ({ node, metadata }) => {
  const input = node.kind === 'aggregation' ? withoutParens(node.expr) : undefined;
  if (input?.kind !== 'matrixSelector') return undefined;
  const names =
    kindOf(input, metadata) === 'counter' ? ['rate', 'increase'] : ['avg_over_time', 'max_over_time'];
  return {
    severity: 'error',
    message: say`${code(operationOf(node))} works across series, not over time`,
    detail: say`It takes one sample of each series, so a function has to turn each window into one first.`,
    proposals: names.map((name) => ({ title: say`Add ${code(name)}`, edits: callOn(input, name) })),
  };
};

const swappedArguments: Check = ({ node, query }) => {
  const name = operationOf(node);
  const [first, second, ...rest] = childrenOf(node);
  const wanted = node.kind === 'binary' ? undefined : findSignature(name)?.params;
  if (!wanted || !second || rest.length > 0 || typeOf(first) === typeOf(second)) return undefined;
  if (typeOf(first) !== wanted[1]?.type || typeOf(second) !== wanted[0]?.type) return undefined;
  return {
    severity: 'error',
    message: say`The arguments of ${code(name)} are the wrong way round`,
    detail: say`${code(printExpr(second))} comes first.`,
    proposals: [
      {
        title: say`Swap them`,
        edits: [replace(first, typed(query, second)), replace(second, typed(query, first))],
      },
    ],
  };
};

/** Run on every node of a query that is not valid. */
export const INVALID_CALL_CHECKS: Checks = {
  'renamed-function': renamedFunction,
  'misspelt-function': misspeltFunction,
  'missing-range': missingRange,
  'unwanted-range': unwantedRange,
  'swapped-arguments': swappedArguments,
};
