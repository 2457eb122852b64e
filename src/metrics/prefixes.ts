import { groupBy } from '../model/collections';
import { totalOf, type MetricFamily, type SeriesCount } from './families';

/** The metrics whose names begin alike, as far as all of them do. */
export interface PrefixGroup extends SeriesCount {
  /** With its last separator: `node_cpu_`. For a lone metric, its whole name. */
  readonly prefix: string;
  readonly families: readonly MetricFamily[];
}

function isSeparator(character: string): boolean {
  return character === '_' || character === '.' || character === ':';
}

/** The name up to the end of the word at `from`, with the separator after it. */
function throughWord(name: string, from: number): string {
  let end = from;
  while (end < name.length && !isSeparator(name[end])) end++;
  return name.slice(0, end + 1);
}

/** The whole words that every name begins with. */
function sharedPrefix(families: readonly MetricFamily[]): string {
  const first = families[0]?.name ?? '';
  let length = first.length;
  for (const { name } of families) {
    let same = 0;
    while (same < length && name.charCodeAt(same) === first.charCodeAt(same)) same++;
    length = same;
  }
  while (length > 0 && !isSeparator(first[length - 1])) length--;
  return first.slice(0, length);
}

/** Splits metrics at the first word in which they differ, keeping their order. */
export function groupByPrefix(families: readonly MetricFamily[]): PrefixGroup[] {
  const from = sharedPrefix(families).length;
  const groups = groupBy(families, ({ name }) => throughWord(name, from));
  return Array.from(groups.values(), (members) => ({
    prefix: members.length === 1 ? members[0].name : sharedPrefix(members),
    families: members,
    ...totalOf(members),
  }));
}

/** The same, with a lone metric in place of its group. */
export function prefixRows(families: readonly MetricFamily[], bySeries: boolean) {
  const rows = groupByPrefix(families).map((group) =>
    group.families.length === 1 ? group.families[0] : group,
  );
  return bySeries ? rows.sort((a, b) => b.series - a.series) : rows;
}

/** `node_cpu_` gives `node_` and `node_cpu_`. */
export function prefixSteps(prefix: string): string[] {
  const steps: string[] = [];
  for (let at = 0; at < prefix.length; at = steps[steps.length - 1].length)
    steps.push(throughWord(prefix, at));
  return steps;
}
