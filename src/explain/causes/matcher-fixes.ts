import { getLabel } from '../../model/labels/labels';
import { compileMatcher, formatMatcher } from '../../model/labels/matchers';
import type { VectorSample } from '../../model/results';
import { code, codeList, say } from '../../model/text/prose';
import type { TextEdit } from '../../model/text/span';
import type { MatcherNode, Selector } from '../../promql/ast';
import { printValue } from '../../promql/print';
import { selectorsIn } from '../../promql/walk';
import type { Proposal, CheckContext } from '../findings/check';
import { replace, setOperator, setVariable, variableIn } from '../findings/edits';
import { metricOf } from '../syntax';
import { removeMatchers } from '../tree/edits/matchers';
import type { FoundValues } from './value-search';

/** The matcher that removes a selector's last series, with the values that its label has in the series before it. */
export interface MatcherMiss extends FoundValues {
  readonly context: CheckContext;
  readonly selector: Selector;
  readonly matcher: MatcherNode;
  /** The matchers that were applied before it. */
  readonly before: readonly MatcherNode[];
  /** Some or all of the `total` series that those leave. */
  readonly samples: readonly VectorSample[];
  readonly total: number;
}

/** A mistyped matcher has usually been copied, so a correction goes to each copy. */
export function everywhere(
  { context, matcher }: MatcherMiss,
  edit: (same: MatcherNode) => TextEdit[],
): TextEdit[] {
  const all = selectorsIn(context.query.expr).flatMap(({ matchers }) => matchers);
  return all.filter((other) => formatMatcher(other) === formatMatcher(matcher)).flatMap(edit);
}

/** Where the value comes from a variable, it is the variable's value that changes. */
export function withValue(miss: MatcherMiss, value: string, op = miss.matcher.op): Proposal | undefined {
  const { context, matcher } = miss;
  const variable = variableIn(context.query, matcher.valueSpan);
  if (variable) {
    const whole = variable.value === matcher.value && op === matcher.op;
    return whole ? setVariable(variable.name, value) : undefined;
  }
  return {
    title: say`Use ${code(formatMatcher({ name: matcher.name, op, value }))}`,
    edits: everywhere(miss, (same) => [
      ...(op === same.op ? [] : [setOperator(same, op, context.query.text)]),
      replace(same.valueSpan, printValue(value)),
    ]),
  };
}

/** The later matchers that would leave nothing either, as a dashboard's do when it was made for other targets. */
function laterMisses({ selector, matcher, before, samples }: MatcherMiss): MatcherNode[] {
  let left = samples;
  return selector.matchers.filter((later) => {
    if (later === matcher || before.includes(later)) return false;
    const accepts = compileMatcher(later);
    const passing = left.filter(({ labels }) => accepts(getLabel(labels, later.name)));
    if (passing.length > 0) left = passing;
    return passing.length === 0;
  });
}

/** Removes the matcher, and its copies in these selectors. By default those are the ones of the same metric. */
export function withoutMatcher(miss: MatcherMiss, from?: readonly Selector[]): Proposal | undefined {
  const { context, selector, matcher, before, samples, total } = miss;
  const variable = variableIn(context.query, matcher.valueSpan);
  if (variable)
    return {
      title: say`Let ${code(`$${variable.name}`)} match anything`,
      variable: variable.name,
      value: '',
    };
  const twins = selectorsIn(context.query.expr).filter((other) => metricOf(other) === metricOf(selector));
  // In `errors / total` it is a matcher that makes the one differ from the other.
  const isShared = (text: string) =>
    twins.every(({ matchers }) => matchers.map(formatMatcher).includes(text));
  if (before.length === 0 || !isShared(formatMatcher(matcher))) return undefined;
  const misses = [matcher, ...(samples.length === total ? laterMisses(miss) : [])];
  const unwanted = misses.map(formatMatcher).filter(isShared);
  return {
    title: say`Remove ${codeList(unwanted)}`,
    edits: (from ?? twins).flatMap((one) => {
      const copies = one.matchers.filter((other) => unwanted.includes(formatMatcher(other)));
      return copies.length > 0 ? removeMatchers(one, copies, context.query.text) : [];
    }),
  };
}
