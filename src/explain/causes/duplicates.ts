import { labelSets, varyingLabels } from '../../model/labels/label-sets';
import { compareLabels, type Labels } from '../../model/labels/labels';
import { chosenLabels, type LabelChoice } from '../../model/labels/matching';
import type { Evidence } from '../findings/check';
import { MAX_EXAMPLES } from '../limits';
import { inGroups } from '../nodes/groups';
import { Querier } from '../querier';
import { groupSizes } from '../queries';
import type { Side } from '../syntax';

/** Series that a clause cannot tell apart. */
export interface Duplicates {
  readonly key: Labels;
  readonly count: number;
  readonly series: readonly Labels[];
  readonly differing: readonly string[];
  readonly values: readonly number[];
}

const ENOUGH_TO_COMPARE = 50;

/** The largest group of more than one series. The source does the grouping, so the query may be of any size. */
export async function findDuplicates(
  query: string,
  choice: LabelChoice,
  querier: Querier,
): Promise<Duplicates | undefined> {
  const [group] = (await querier.vector(`topk(1, ${groupSizes(query, choice)} > 1)`)).samples;
  if (!group) return undefined;
  const { samples } = await querier.subset(inGroups(query, choice, [group.labels]), ENOUGH_TO_COMPARE);
  const series = labelSets(samples).sort(compareLabels);
  return {
    key: chosenLabels(group.labels, choice),
    count: group.value,
    series,
    differing: varyingLabels(series),
    values: samples.map(({ value }) => value),
  };
}

export function evidenceOf(
  { series, differing }: Pick<Duplicates, 'series' | 'differing'>,
  side?: Side,
): Evidence {
  return { rows: series.slice(0, MAX_EXAMPLES).map((labels) => ({ side, labels })), marked: differing };
}
