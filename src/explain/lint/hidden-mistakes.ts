import { labelSets, namesIn, valuesOf } from '../../model/labels/label-sets';
import { tryCompile } from '../../model/labels/regex';
import { code, say, seriesCount, valueList } from '../../model/text/prose';
import { printExpr, printValue } from '../../promql/print';
import { isSelector, withoutParens } from '../../promql/walk';
import { likelyMeant } from '../causes/spelling';
import type { Check } from '../findings/check';
import { replace, setMatching, setOperator } from '../findings/edits';
import { MAX_EXAMPLES } from '../limits';
import { relabelingOf } from '../nodes/label-functions';
import { filtered, matchingOf, seriesQuery, withMatchers } from '../queries';
import { ancestorsOf, isCall, isJoin, metricOf, operationOf, otherSide, parentOf, SIDES } from '../syntax';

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

// A subexpression can do nothing on this data, or the opposite of its job, while the query still has a result.

export const negatedRegexAsText: Check = async ({ node, querier, query }) => {
  if (!isSelector(node)) return undefined;
  for (const matcher of node.matchers) {
    if (matcher.op !== '!=' || !/\.[.*+]|\|/.test(matcher.value) || !tryCompile(matcher.value)) continue;
    const asRegex = withMatchers(node, [...node.matchers, { ...matcher, op: '=~' }]);
    const kept = await querier.count(seriesQuery(asRegex));
    if (kept === 0) continue;
    return {
      message: say`${code(matcher.value)} is a regex, but ${code('!=')} compares it as plain text`,
      detail: say`The selector keeps ${seriesCount(kept)} that ${code('!~')} would leave out.`,
      proposals: [{ title: say`Use ${code('!~')}`, edits: [setOperator(matcher, '!~', query.text)] }],
    };
  }
  return undefined;
};

export const nothingRelabeled: Check = async ({ node, querier }) => {
  if (!isCall(node, 'label_replace')) return undefined;
  const [relabeling, input] = [relabelingOf(node), node.args[0]];
  if (!relabeling) return undefined;
  const { samples, total } = await querier.subset(seriesQuery(input));
  const series = labelSets(samples);
  if (total === 0 || total > samples.length) return undefined;
  // With the label there already, this is one of several replacements, each for some of the series.
  const names = namesIn(series);
  if (names.includes(relabeling.target) || series.some((labels) => relabeling.apply(labels)))
    return undefined;
  const [source] = relabeling.sources;
  const meant = names.includes(source) ? [] : likelyMeant(source, names);
  return {
    severity: 'note',
    message: say`${code('label_replace')} gives no series a ${code(relabeling.target)} label`,
    detail: names.includes(source)
      ? say`Its regex has to match the whole of ${code(source)}, which is ${valueList(valuesOf(series, source), 3, 'or')}.`
      : say`It reads ${code(source)}, which no series has.`,
    proposals: meant.map((name) => ({
      title: say`Read ${code(name)}`,
      edits: [replace(node.args[3], printValue(name))],
    })),
  };
};

export const zeroBesideSeries: Check = async ({ node, querier, query }) => {
  if (node.kind !== 'binary' || node.op !== 'or' || node.matching) return undefined;
  // Under a `sum` the extra series does no harm.
  if (!isCall(withoutParens(node.right), 'vector') || parentOf(query.expr, node)) return undefined;
  const count = await querier.count(seriesQuery(node.left));
  if (count === 0 || (await querier.count(printExpr(node))) === count) return undefined;
  return {
    severity: 'note',
    message: say`${code(`or ${printExpr(node.right)}`)} adds a series, although the left is not empty`,
    detail: say`It has no labels and those on the left have some, so it is nobody’s partner and is always added.`,
    proposals: [
      {
        title: say`Add it only to an empty result, with ${code('on ()')}`,
        edits: setMatching(query, node, { keyword: 'on', labels: [] }),
      },
    ],
  };
};
