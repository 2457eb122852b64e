import { groupBy } from '../../model/collections';
import { labelSets, namesIn, varyingLabels } from '../../model/labels/label-sets';
import { formatSeries, labelsKey, METRIC_NAME, metricName, type Labels } from '../../model/labels/labels';
import { nameMatcher } from '../../model/labels/matchers';
import { ALL_LABELS } from '../../model/labels/matching';
import { code, codeList, say, seriesCount } from '../../model/text/prose';
import type { TextEdit } from '../../model/text/span';
import type { Expr } from '../../promql/ast';
import { printMatcher, printValue } from '../../promql/print';
import { typeOf } from '../../promql/types';
import { childrenOf, withoutParens } from '../../promql/walk';
import type { Check, CheckContext } from '../findings/check';
import { callOn, isOperand, replace, typed } from '../findings/edits';
import { relabelingOf } from '../nodes/label-functions';
import { seriesQuery } from '../queries';
import { hasSeries, inputOf, operationOf } from '../syntax';
import { evidenceOf, findDuplicates } from './duplicates';

const MAX_SPELLED_OUT = 6;

export const sameLabelsAfterRelabeling: Check = async ({ node, querier }) => {
  if (node.kind !== 'call') return undefined;
  const [relabeling, input] = [relabelingOf(node), inputOf(node)];
  if (!relabeling || !input) return undefined;
  const { samples, total } = await querier.subset(seriesQuery(input));
  const series = labelSets(samples);
  const after = (labels: Labels) => relabeling.apply(labels) ?? labels;
  const same = [...groupBy(series, (labels) => labelsKey(after(labels))).values()].find(
    ({ length }) => length > 1,
  );
  if (!same) return undefined;
  const fresh = `new_${relabeling.target}`;
  return {
    message: say`${code(node.name)} gives ${total > series.length ? 'at least ' : ''}${seriesCount(same.length)} the same labels`,
    detail: say`It overwrites ${code(relabeling.target)}, which was all that told them apart: each becomes ${code(formatSeries(after(same[0])))}. Write to a new label, and aggregate by that if they should merge.`,
    evidence: evidenceOf({ series: same, differing: varyingLabels(same) }),
    proposals: [{ title: say`Write to ${code(fresh)}`, edits: [replace(node.args[1], printValue(fresh))] }],
  };
};

/** A range cannot go through `label_replace`, so the function is applied to each metric in turn. */
async function onePerMetric(
  { node, query, querier }: CheckContext,
  input: Expr,
  label: string,
): Promise<TextEdit[] | undefined> {
  const selector = withoutParens(input);
  const matcher =
    selector.kind === 'matrixSelector'
      ? selector.matchers.find(({ name }) => name === METRIC_NAME)
      : undefined;
  if (!matcher) return undefined;
  const { samples, total } = await querier.subset(
    `group by (__name__) (${seriesQuery(input)})`,
    MAX_SPELLED_OUT,
  );
  if (total > MAX_SPELLED_OUT) return undefined;

  const calls = samples
    .map(({ labels }) => metricName(labels))
    .sort()
    .map((value) => {
      const call = typed(query, node, [replace(matcher, printMatcher(nameMatcher(value)))]);
      return `label_replace(${call}, ${printValue(label)}, ${printValue(value)}, "__name__", ".*")`;
    });
  const either = calls.join(' or ');
  return [replace(node, isOperand(query, node) ? `(${either})` : either)];
}

export const sameLabelsWithoutName: Check = async (context) => {
  const { node, querier } = context;
  for (const input of childrenOf(node).filter(hasSeries)) {
    const duplicates = await findDuplicates(seriesQuery(input), ALL_LABELS, querier);
    if (!duplicates) continue;
    const label = namesIn(duplicates.series).includes('metric') ? 'metric_name' : 'metric';
    const copy = `, ${printValue(label)}, "$1", "__name__", "(.+)"`;
    const edits =
      typeOf(input) === 'matrix'
        ? await onePerMetric(context, input, label)
        : callOn(input, 'label_replace', '', copy);
    return {
      message: say`Series that differ only in name collide once ${code(operationOf(node))} drops it`,
      detail: say`A computed value is no longer that metric, so it loses its name. ${codeList(duplicates.series.map(metricName), 6, 'and', duplicates.count)} then have the same labels, and a result cannot hold two such series.`,
      evidence: evidenceOf(duplicates),
      proposals: [edits && { title: say`Keep each name in a ${code(label)} label`, edits }],
    };
  }
  return undefined;
};
