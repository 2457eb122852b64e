import { getLabel, labelsKey, NO_LABELS, type Labels } from '../../model/labels/labels';
import { ALL_LABELS, hasIdentity, joinedLabels, matchKey } from '../../model/labels/matching';
import { pacedMap } from '../../model/pacer';
import type { Binary } from '../../promql/ast';
import type { Context } from '../context';
import type { Table } from '../vectors/table';
import { withSeries, type SeriesLabels, type Row, type Vector } from '../vectors/vector';
import { applyToRows, operandOf, PairOperator } from './pairs';

/** Delayed name removal delays only what `bool` drops; arithmetic between vectors drops the name at once. */
export function joinedSeries(many: Labels, one: Labels, node: Binary, delayed: boolean): SeriesLabels {
  const dropsName = delayed && node.returnsBool;
  return { labels: joinedLabels(many, one, dropsName ? { ...node, returnsBool: false } : node), dropsName };
}

/** Whether a series keeps all its labels through a group modifier. Series that do stay distinct. */
function onlyGains(labels: Labels, copied: readonly string[]): boolean {
  return !hasIdentity(labels) && copied.every((name) => getLabel(labels, name) === '');
}

/**
 * The usual join, where the labels alone show that each series has at most one partner and that no two results can
 * clash. Nothing then needs checking at each step, and results are not held. Gives `undefined` for any other join.
 */
export async function simpleJoin(
  node: Binary,
  many: Vector,
  one: Table,
  context: Context,
): Promise<Vector | undefined> {
  const { matching = ALL_LABELS, group } = node;
  const { pacer, options } = context;
  if (node.fillLeft !== undefined || node.fillRight !== undefined) return undefined;
  const byKey = new Map<string, number>();
  await pacedMap(one.series, pacer, ({ labels }, index) => byKey.set(matchKey(labels, matching), index));
  if (byKey.size < one.series.length) return undefined;

  const partners = await pacedMap(
    many.series,
    pacer,
    ({ labels }) => byKey.get(matchKey(labels, matching)) ?? -1,
  );
  let mayClash = false;
  const series = await pacedMap(many.series, pacer, ({ labels }, index) => {
    mayClash ||= !group || !onlyGains(labels, group.labels);
    return joinedSeries(
      labels,
      one.series[partners[index]]?.labels ?? NO_LABELS,
      node,
      options.delayedNameRemoval,
    );
  });
  if (mayClash) {
    const results = new Set<string | number>();
    let pairs = 0;
    await pacedMap(partners, pacer, (partner, index) => {
      if (partner < 0) return;
      pairs++;
      results.add(labelsKey(series[index].labels));
      if (!group) results.add(partner);
    });
    if (results.size < (group ? pairs : 2 * pairs)) return undefined;
  }

  const partnerOf = (row: Row, index: number, from: number, to: number) => {
    const partner = partners[index];
    const { present } = row;
    const { present: partnerPresent, steps } = one;
    const offset = partner * steps;
    if (partner < 0) present.fill(0, from, to);
    else for (let step = from; step < to; step++) present[step] &= partnerPresent[offset + step];
    return partner < 0 ? operandOf(row.values) : operandOf(one.values, offset, one.histograms[partner]);
  };
  const swapped = group?.keyword === 'group_right';
  return withSeries(applyToRows(new PairOperator(node), many, partnerOf, swapped, context), series);
}
