import { formatFloat, parseFloatText } from '../../model/text/numbers';
import type { TextEdit } from '../../model/text/span';
import type { Expr, Selector } from '../../promql/ast';
import { selectorsIn } from '../../promql/walk';
import type { ParsedQuery } from '../findings/check';
import {
  callOn,
  isOperand,
  keepLabel,
  renameMetric,
  replaceByInput,
  surround,
  typed,
} from '../findings/edits';
import { ancestorsOf, BUCKET_FUNCTIONS, consumerOf, inputOf, metricOf } from '../syntax';
import { removeMatcher } from '../tree/edits/matchers';

export function splitSuffix(name: string): { family: string; suffix: string } {
  const [, family = name, suffix = ''] = /^(.+)(_bucket|_count|_sum)$/s.exec(name) ?? [];
  return { family, suffix };
}

function groupingByLe(nodes: readonly Expr[], keep: boolean, text: string): TextEdit[] {
  return nodes.flatMap((node) =>
    node.kind === 'aggregation' && (keep || node.grouping?.keyword === 'by')
      ? keepLabel(node, 'le', keep, text)
      : [],
  );
}

/** The selector with the function that gives it a range: what a native histogram function has to go around. */
function instantNode(query: ParsedQuery, selector: Selector): Expr {
  const call = ancestorsOf(query.expr, selector).find(({ kind }) => kind === 'call');
  return selector.kind === 'matrixSelector' && call ? call : selector;
}

function withItsSums(query: ParsedQuery, node: Expr): Expr {
  const parent = ancestorsOf(query.expr, node).at(0);
  return parent?.kind === 'aggregation' && parent.op === 'sum' ? withItsSums(query, parent) : node;
}

function selectorToNative(query: ParsedQuery, selector: Selector, family: string): TextEdit[] {
  const { text } = query;
  const { suffix } = splitSuffix(metricOf(selector));
  const rename = renameMetric(selector, family, text);
  const instant = instantNode(query, selector);
  if (suffix !== '_bucket') return [...callOn(instant, `histogram${suffix}`), ...rename];

  const le = selector.matchers.find(({ name, op }) => name === 'le' && op === '=');
  const bound = le && parseFloatText(le.value);
  if (!le || bound === undefined)
    return [...rename, ...groupingByLe(consumerOf(query, selector).between, false, text)];
  const whole = [...rename, ...removeMatcher(selector, le, text)];
  if (bound === Infinity) return [...callOn(instant, 'histogram_count'), ...whole];
  // A series with no observations has a fraction of NaN, which must not get into a sum.
  const total = withItsSums(query, instant);
  const [open, close] = isOperand(query, total) ? ['(', ')'] : ['', ''];
  const count = `) * histogram_count(${typed(query, total, whole)})${close}`;
  return [...surround(total, `${open}histogram_fraction(-Inf, ${formatFloat(bound)}, `, count), ...whole];
}

function selectorToClassic(query: ParsedQuery, selector: Selector, family: string): TextEdit[] {
  const { call, between } = consumerOf(query, selector);
  const renamed = (suffix: string) => renameMetric(selector, family + suffix, query.text);
  const input = call && inputOf(call);
  if (!call || !input) return renamed('_count');
  if (BUCKET_FUNCTIONS.includes(call.name))
    return [...renamed('_bucket'), ...groupingByLe(between, true, query.text)];
  const plain = (suffix: string) => [...renamed(suffix), ...groupingByLe(between, false, query.text)];
  if (call.name === 'histogram_count') return [...replaceByInput(query, call, input), ...plain('_count')];
  if (call.name === 'histogram_sum') return [...replaceByInput(query, call, input), ...plain('_sum')];
  if (call.name !== 'histogram_avg' || input.kind === 'binary') return [];
  const [open, close] = isOperand(query, call) ? ['(', ')'] : ['', ''];
  return [
    { from: call.from, to: input.from, insert: open },
    ...plain('_sum'),
    { from: input.to, to: call.to, insert: ` / ${typed(query, input, plain('_count'))}${close}` },
  ];
}

/** Two selectors under one aggregation ask for the same change to it. */
function distinct(edits: readonly TextEdit[]): TextEdit[] {
  return [...new Map(edits.map((edit) => [JSON.stringify(edit), edit])).values()];
}

/** Rewrites every use of a classic histogram's series for the native histogram of that name. */
export function toNative(query: ParsedQuery, family: string): TextEdit[] {
  const classic = selectorsIn(query.expr).filter(
    (one) => metricOf(one) !== family && splitSuffix(metricOf(one)).family === family,
  );
  return distinct(classic.flatMap((selector) => selectorToNative(query, selector, family)));
}

/** Rewrites every use of `name` as a native histogram for the classic series of `family`. */
export function toClassic(query: ParsedQuery, name: string, family: string): TextEdit[] {
  const native = selectorsIn(query.expr).filter(
    (one) => metricOf(one) === name && (name === family || consumerOf(query, one).call),
  );
  return distinct(native.flatMap((selector) => selectorToClassic(query, selector, family)));
}
