import { METRIC_NAME } from '../../model/labels/labels';
import { formatFloat } from '../../model/text/numbers';
import { clock, code, codeList, say, type Prose } from '../../model/text/prose';
import { plural, quote } from '../../model/text/strings';
import { formatDuration, SECOND } from '../../model/time/duration';
import { stepCount } from '../../model/time/time';
import type {
  Aggregation,
  Binary,
  BinaryOperator,
  Expr,
  MatcherNode,
  Selector,
  Subquery,
} from '../../promql/ast';
import { findSignature } from '../../promql/catalogue/catalogue';
import { isComparison, isSetOperator } from '../../promql/operators';
import { hasSeries, isJoin, offsetOf, oneSide, otherSide, picksSeries, stepsOf, windowOf } from '../syntax';

const OPERATORS: Readonly<Record<BinaryOperator, string>> = {
  '+': 'Adds the two sides',
  '-': 'Subtracts the right side from the left',
  '*': 'Multiplies the two sides',
  '/': 'Divides the left side by the right',
  '%': 'Takes the remainder of the left side divided by the right',
  '^': 'Raises the left side to the power of the right',
  atan2: 'Takes the arc tangent of the left side over the right, in radians',
  '</': 'Trims from each native histogram the observations above the right side',
  '>/': 'Trims from each native histogram the observations below the right side',
  '==': 'the two sides are equal',
  '!=': 'the two sides differ',
  '<': 'the left side is less than the right',
  '<=': 'the left side is at most the right',
  '>': 'the left side is greater than the right',
  '>=': 'the left side is at least the right',
  and: 'Keeps the series on the left that have a partner on the right, whatever its value',
  or: 'Keeps every series on the left, and adds those on the right that have no partner there',
  unless: 'Keeps the series on the left that have no partner on the right',
};

function pairing(node: Binary): Prose {
  const { op, matching, group, fillLeft, fillRight } = node;
  const labels = codeList(matching?.labels ?? [], 12);
  const on =
    labels.length > 0
      ? say`Series are partners when they agree on ${labels}.`
      : say`No label is compared, so every series is every other’s partner.`;
  const ignoring = say`Series are partners when all their labels agree, apart from the name${labels.length > 0 ? say` and ${labels}` : ''}.`;
  const partners = matching?.keyword === 'on' ? on : ignoring;
  if (isSetOperator(op)) return partners;
  const one = oneSide(node);
  const many = otherSide(one);
  const copied = group?.labels.length ? say`, and ${codeList(group.labels)} comes from the ${one}` : '';
  const count = group
    ? say`Many on the ${many} may share one on the ${one}; the result has the labels of the ${many}${copied}.`
    : say`Each may have only one.`;
  const fills = Object.entries({ left: fillLeft, right: fillRight }).flatMap(([side, value]) =>
    value === undefined ? [] : say` A missing ${side} side counts as ${formatFloat(value)}.`,
  );
  return say`${partners} ${count}${fills}`;
}

function ofBinary(node: Binary): Prose {
  const { op, returnsBool, left, right } = node;
  const compares = returnsBool
    ? say`Gives 1 where ${OPERATORS[op]}, and 0 elsewhere.`
    : say`Keeps the series for which ${OPERATORS[op]}, with their values, and drops the rest.`;
  const action = isComparison(op)
    ? compares
    : say`${OPERATORS[op]}${!isJoin(node) && (hasSeries(left) || hasSeries(right)) ? ', for each series' : ''}.`;
  return isJoin(node) ? say`${action} ${pairing(node)}` : action;
}

function ofAggregation(node: Aggregation): Prose {
  const { op, grouping } = node;
  const labels = codeList(grouping?.labels ?? [], 12);
  const groups =
    grouping?.keyword === 'without'
      ? say`Series are in one group when all their labels agree, apart from the name${labels.length > 0 ? say` and ${labels}` : ''}.`
      : labels.length > 0
        ? say`Series are in one group when they agree on ${labels}.`
        : say`All series are in one group.`;
  const kept = picksSeries(node)
    ? ' The series that are kept keep all their labels.'
    : grouping?.keyword === 'without'
      ? ''
      : ` ${labels.length > 0 ? 'Other' : 'All'} labels are dropped.`;
  return say`${findSignature(op)?.description ?? ''} ${groups}${kept}`;
}

function shifted(node: Selector | Subquery): Prose {
  const { at } = node;
  const shift = offsetOf(node);
  const pinned =
    at === undefined
      ? ''
      : say` ${code('@')} pins it to ${typeof at === 'number' ? clock(at) : `the ${at} of the range, which for one time is that time`}.`;
  return say`${pinned}${shift === 0 ? '' : say` ${code('offset')} moves it ${formatDuration(Math.abs(shift))} ${shift > 0 ? 'back' : 'forward'}.`}`;
}

function ofSelector(node: Selector, time: number, lookback: number | undefined): Prose {
  const { start, end } = windowOf(node, time, lookback);
  const length = formatDuration(end - start);
  const reach =
    lookback === undefined
      ? say`This server does not say how far it looks back (Prometheus’s default is ${length}). It`
      : say`It looks back ${length}, as far as ${clock(start)}, and`;
  const reads =
    node.kind === 'matrixSelector'
      ? say`Selects all samples of each matching series in the ${length} up to ${clock(end)}. A sample right at the start, ${clock(start)}, is left out.`
      : say`Selects the newest sample of each matching series at ${clock(end)}. ${reach} skips a series that has gone stale.`;
  const extensions = {
    anchored: ' It is anchored: the sample before the window stands in for its start.',
    smoothed: ' It is smoothed: values at its edges are interpolated from the samples around them.',
  };
  return say`${reads}${shifted(node)}${node.extension ? extensions[node.extension] : ''}`;
}

function ofSubquery(node: Subquery, time: number): Prose {
  const steps = stepsOf(node, time);
  const { start, end } = windowOf(node, time);
  const step = `${formatDuration(steps.step)}${node.step ? '' : ' (the server’s evaluation interval, unless it is set otherwise)'}`;
  const times =
    steps.start > steps.end
      ? say`No such time falls inside.`
      : say`That makes ${plural(stepCount(steps), 'step')}, the last at ${clock(steps.end)}.`;
  return say`Evaluates its expression at each multiple of ${step} in the ${formatDuration(end - start)} up to ${clock(end)}, and takes the results as samples. ${times}${shifted(node)}`;
}

/** What a node does, in plain words. */
export function summarize(node: Expr, time: number, lookback: number | undefined): Prose {
  switch (node.kind) {
    case 'number':
      return node.isDuration
        ? say`A duration used as a number: ${formatDuration(node.value * SECOND)} is ${formatFloat(node.value)} seconds.`
        : say`The number ${formatFloat(node.value)}: a scalar, with no labels, the same at every time.`;
    case 'string':
      return say`A piece of text, which a function or an aggregation takes as an argument.`;
    case 'vectorSelector':
    case 'matrixSelector':
      return ofSelector(node, time, lookback);
    case 'subquery':
      return ofSubquery(node, time);
    case 'call':
      return say`${findSignature(node.name)?.description ?? ''}`;
    case 'aggregation':
      return ofAggregation(node);
    case 'binary':
      return ofBinary(node);
    case 'unary':
      return node.op === '-'
        ? say`Flips the sign of each value, and drops the metric name.`
        : say`Leaves each value as it is.`;
    case 'paren':
      return summarize(node.expr, time, lookback);
  }
}

/** What a matcher asks of a series. */
export function describeMatcher({ name, op, value }: MatcherNode): Prose {
  const label = name === METRIC_NAME ? say`The name` : say`${code(name)}`;
  if (op === '=~' && value === '.*') return say`${label} is anything, or missing`;
  if ((op === '=~' && value === '.+') || (op.startsWith('!') && value === ''))
    return say`${label} is present`;
  if (value === '') return say`${label} is missing`;
  const verbs = {
    '=': 'is',
    '!=': 'is missing, or is not',
    '=~': 'as a whole matches',
    '!~': 'as a whole does not match',
  };
  return say`${label} ${verbs[op]} ${code(name === METRIC_NAME && op === '=' ? value : quote(value))}`;
}
