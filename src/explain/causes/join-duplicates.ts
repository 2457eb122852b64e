import { namesIn, varyingLabels } from '../../model/label-sets';
import { compareLabels, formatLabels, METRIC_NAME, type Labels } from '../../model/labels';
import { chosenLabels, type LabelChoice } from '../../model/matching';
import type { Binary } from '../../promql/ast';
import { isSetOperator } from '../../promql/operators';
import { printClause } from '../../promql/print';
import { callOn, setMatching } from '../findings/edits';
import type { Evidence, Proposal, Rule, Site } from '../findings/finding';
import { MOST_EXAMPLES } from '../limits';
import type { Probe } from '../probe';
import { code, codeList, say, seriesCount, type Prose } from '../prose';
import { asGrouping, filtered, groupSizes, inGroups, matchingOf, seriesQuery } from '../queries';
import { isJoin, otherSide, type Side } from '../syntax';
import { setGroupKeyword } from '../tree/edits/clauses';

/** Series that a clause cannot tell apart. */
export interface Duplicates {
  readonly key: Labels;
  readonly count: number;
  readonly series: readonly Labels[];
  readonly differing: readonly string[];
}

const ENOUGH_TO_COMPARE = 50;

/** The largest group of more than one series. The source does the grouping, so the query may be of any size. */
export async function findDuplicates(
  query: string,
  choice: LabelChoice,
  probe: Probe,
): Promise<Duplicates | undefined> {
  const [group] = (await probe.vector(`topk(1, ${groupSizes(query, choice)} > 1)`)).samples;
  if (!group) return undefined;
  const { samples } = await probe.sample(inGroups(query, choice, [group.labels]), ENOUGH_TO_COMPARE);
  const series = samples.map(({ labels }) => labels).sort(compareLabels);
  return {
    key: chosenLabels(group.labels, choice),
    count: group.value,
    series,
    differing: varyingLabels(series),
  };
}

export function evidenceOf(
  { series, differing }: Pick<Duplicates, 'series' | 'differing'>,
  side?: Side,
): Evidence {
  return { rows: series.slice(0, MOST_EXAMPLES).map((labels) => ({ side, labels })), marked: differing };
}

function describe({ key, count, differing }: Duplicates, side: Side): Prose {
  const where =
    key.length > 0 ? say`For ${code(formatLabels(key))} the` : say`With no label to match on, the`;
  return say`${where} ${side} has ${seriesCount(count)}, which differ in ${codeList(differing)}.`;
}

function pairwise({ node }: Site): Binary | undefined {
  return node.kind === 'binary' && isJoin(node) && !isSetOperator(node.op) ? node : undefined;
}

function allowMany({ query }: Site, node: Binary, side: Side): Proposal {
  const keyword = `group_${side}` as const;
  return {
    label: say`${node.group ? 'Use' : 'Add'} ${code(keyword)}`,
    edits: setGroupKeyword(node, keyword, query.text),
  };
}

function matchOnMore({ query }: Site, node: Binary, { differing }: Duplicates): Proposal[] {
  const { keyword, labels } = matchingOf(node);
  const names = differing.filter((name) => name !== METRIC_NAME && !node.group?.labels.includes(name));
  if (names.length === 0) return [];
  const choice = {
    keyword,
    labels: keyword === 'on' ? [...labels, ...names] : labels.filter((name) => !names.includes(name)),
  };
  const label = say`Match on ${codeList(names)} too`;
  return [undefined, 'group_left'].map((group) => ({
    label,
    edits: setMatching(query, node, choice, group),
  }));
}

/** Leaves one series a group: their sum where values are being added up, and otherwise one of them. */
function collapse(node: Binary, side: Side, { differing }: Duplicates) {
  const matching = matchingOf(node);
  const copied = node.group?.labels ?? [];
  if (differing.some((name) => copied.includes(name))) {
    const head = `topk ${asGrouping(matching)}`;
    return { label: say`Keep one of them with ${code(head)}`, edits: callOn(node[side], `${head} `, '1, ') };
  }
  const kept =
    matching.keyword === 'on'
      ? [...matching.labels, ...copied]
      : matching.labels.filter((name) => !copied.includes(name));
  const op = ['/', '+', '-'].includes(node.op) ? 'sum' : 'max';
  const head = `${op} ${asGrouping({ keyword: matching.keyword, labels: kept })}`;
  return { label: say`Take ${code(head)} of the ${side}`, edits: callOn(node[side], `${head} `) };
}

function needsGroup(site: Site, node: Binary, side: Side, duplicates: Duplicates) {
  const keyword = code(`group_${side}`);
  return {
    title: say`Many series on the ${side} match one on the ${otherSide(side)}, which needs ${keyword}`,
    detail: say`${describe(duplicates, side)} The ${side} is the “many” side, and ${keyword} says so: it gives a result for each of its series.`,
    evidence: evidenceOf(duplicates, side),
    proposals: [allowMany(site, node, side), collapse(node, side, duplicates)],
  };
}

export const duplicatesOnOneSide: Rule = {
  id: 'duplicates-on-one-side',
  async examine(site) {
    const node = pairwise(site);
    if (!node) return undefined;
    const { probe } = site;
    const one = node.group?.keyword === 'group_right' ? 'left' : 'right';
    const matching = matchingOf(node);
    const duplicates = await findDuplicates(seriesQuery(node[one]), matching, probe);
    if (!duplicates) return undefined;
    const otherIsUnique =
      (await probe.count(`${groupSizes(seriesQuery(node[otherSide(one)]), matching)} > 1`)) === 0;
    if (otherIsUnique && !node.group) return needsGroup(site, node, one, duplicates);
    const copied = node.group?.labels ?? [];
    // With nothing to copy from this side, the keyword may simply point the wrong way.
    const reversed = otherIsUnique && !namesIn(duplicates.series).some((name) => copied.includes(name));
    const swap = reversed ? [allowMany(site, node, one)] : [];
    const rollout =
      copied.length > 0 && !reversed && duplicates.count === 2
        ? ' This is common for a while after a restart or a rollout, when the old and the new series overlap.'
        : '';
    return {
      title: say`The ${one} side of ${code(node.op)} has duplicates that differ in ${codeList(duplicates.differing, 4)}`,
      detail: say`${describe(duplicates, one)} It is the “one” side, so it may have only one series for each match.${rollout}`,
      evidence: evidenceOf(duplicates, one),
      proposals: [
        ...(copied.length > 0 ? swap : []),
        ...matchOnMore(site, node, duplicates),
        collapse(node, one, duplicates),
        node.group ? undefined : bothCollapsed(node, duplicates),
        ...swap,
      ],
    };
  },
};

function bothCollapsed(node: Binary, duplicates: Duplicates): Proposal {
  const [left, right] = [collapse(node, 'left', duplicates), collapse(node, 'right', duplicates)];
  return { label: say`Aggregate both sides to one series a match`, edits: [...left.edits, ...right.edits] };
}

export const missingGroupLeft: Rule = {
  id: 'missing-group-left',
  async examine(site) {
    const node = pairwise(site);
    if (!node?.matching || node.group) return undefined;
    const matched = filtered(seriesQuery(node.left), 'and', node.matching, seriesQuery(node.right));
    const duplicates = await findDuplicates(matched, node.matching, site.probe);
    return duplicates && needsGroup(site, node, 'left', duplicates);
  },
};

export const groupedResultsCollide: Rule = {
  id: 'grouped-results-collide',
  async examine(site) {
    const node = pairwise(site);
    if (!node?.group?.labels.length) return undefined;
    const { group } = node;
    const many = group.keyword === 'group_left' ? 'left' : 'right';
    const matched = filtered(
      seriesQuery(node[many]),
      'and',
      matchingOf(node),
      seriesQuery(node[otherSide(many)]),
    );
    const duplicates = await findDuplicates(
      matched,
      { keyword: 'without', labels: group.labels },
      site.probe,
    );
    const overwritten = group.labels.filter((name) => duplicates?.differing.includes(name));
    if (!duplicates || overwritten.length === 0) return undefined;
    const rest = printClause({
      keyword: group.keyword,
      labels: group.labels.filter((name) => !overwritten.includes(name)),
    });
    return {
      title: say`${code(printClause(group))} overwrites ${codeList(overwritten)}, which tells the results apart`,
      detail: say`The listed labels are copied from the ${otherSide(many)} over those of the ${many}, so ${seriesCount(duplicates.count)} end up with the same labels. List only labels that the ${many} lacks.`,
      evidence: evidenceOf(duplicates, many),
      proposals: [
        { label: say`Use ${code(rest)}`, edits: [{ from: group.from, to: group.to, insert: rest }] },
      ],
    };
  },
};
