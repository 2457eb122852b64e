import { METRIC_NAME } from '../../../model/labels/labels';
import { nameMatcher } from '../../../model/labels/matchers';
import { printClause, printSelector } from '../../../promql/print';
import { toFailure } from '../../../sources/source-error';
import { resolveGrid } from '../../shared/time/time-choice';
import { countOf, type Counter } from '../cardinality/counting';
import type { MetricFamily } from '../catalogue/families';
import { joinableQuery, STRUCTURAL_LABELS, type Starter, type Subject } from './starters';

const MAX_TRIED = 3;
const MAX_COPIED = 3;

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Info metrics named like this one come first, then those that describe a whole target. */
function likelyInfos(name: string, families: readonly MetricFamily[]): MetricFamily[] {
  const fit = (info: MetricFamily) => {
    const subject = info.name.replace(/(_build)?_info$/, '');
    if (name.startsWith(`${subject}_`)) return 1000 + subject.length;
    return /^(target|build)_info$|_(build|uname)_info$/.test(info.name)
      ? 500 + sharedLength(name, info.name)
      : sharedLength(name, info.name);
  };
  return families
    .filter(({ type }) => type === 'info')
    .sort((a, b) => fit(b) - fit(a))
    .slice(0, MAX_TRIED);
}

/** A query that copies an info metric's labels onto a metric, if one gives a result. An info metric is joined to `up`. */
export async function findJoin(
  counter: Counter,
  subject: Subject,
  families: readonly MetricFamily[],
  signal: AbortSignal,
): Promise<Starter | null> {
  const { family } = subject;
  const labelsOf = async (name: string) => {
    const filter = { selectors: [printSelector([nameMatcher(name)])], range: resolveGrid({}, counter) };
    const { result } = await counter.source.labelNames(filter, signal);
    return result.filter((label) => label !== METRIC_NAME && !STRUCTURAL_LABELS.includes(label));
  };
  const isInfo = family.type === 'info';
  const left = isInfo ? 'up' : joinableQuery(subject);
  const own = await labelsOf(isInfo ? 'up' : family.members[0]);
  for (const info of isInfo ? [family] : likelyInfos(family.name, families)) {
    const theirs = await labelsOf(info.name);
    const copied = theirs.filter((label) => !own.includes(label)).slice(0, MAX_COPIED);
    const on = printClause({ keyword: 'on', labels: theirs.filter((label) => own.includes(label)) });
    const right = printSelector([nameMatcher(info.name), ...(isInfo ? subject.matchers : [])]);
    const query = `${left} * ${on} ${printClause({ keyword: 'group_left', labels: copied })} ${right}`;
    try {
      if (copied.length === 0 || (await countOf(counter, query, signal)) === 0) continue;
      return {
        title: isInfo ? 'Its labels on another metric' : `With labels from ${info.name}`,
        query,
        tab: 'table',
      };
    } catch (error) {
      // Several info series for one of ours: this one does not describe it.
      if (toFailure(error).kind !== 'execution') throw error;
    }
  }
  return null;
}
