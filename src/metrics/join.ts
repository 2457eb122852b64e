import { METRIC_NAME } from '../model/labels/labels';
import { nameMatcher } from '../model/labels/matchers';
import { printClause, printSelector } from '../promql/print';
import type { Request } from '../sources/client/client';
import { toFailure } from '../sources/source-error';
import type { MetricFamily } from './families';
import { recentRange } from './names';
import { joinableQuery, STRUCTURAL_LABELS, type Starter, type StarterContext } from './starters';

const MAX_TRIED = 3;
const MAX_COPIED = 3;

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** The info metrics to try: those named like this one, then those that describe a whole target. */
export function likelyInfos({ name, type }: MetricFamily, families: readonly MetricFamily[]): string[] {
  if (type === 'info') return [name];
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
    .slice(0, MAX_TRIED)
    .map((info) => info.name);
}

/** A query that copies an info metric's labels onto a metric, if one gives a result. An info metric is joined to `up`. */
export function joinRequest(
  context: StarterContext,
  infos: readonly string[],
  time: number,
): Request<Starter | null> {
  const isInfo = context.family.type === 'info';
  const [left, leftName] = isInfo ? ['up', 'up'] : [joinableQuery(context), context.family.members[0]];
  const infoMatchers = isInfo ? context.matchers : [];
  return {
    subject: ['info join', isInfo, left, leftName, infos, infoMatchers],
    moment: time,
    async send(client) {
      const labelsOf = async (name: string) => {
        const filter = {
          selectors: [printSelector([nameMatcher(name)])],
          range: recentRange(client.info, time),
        };
        const { result } = await client.labelNames(filter);
        return result.filter((label) => label !== METRIC_NAME && !STRUCTURAL_LABELS.includes(label));
      };
      for (const info of infos) {
        const [own, theirs] = [await labelsOf(leftName), await labelsOf(info)];
        const copied = theirs.filter((label) => !own.includes(label)).slice(0, MAX_COPIED);
        const on = printClause({ keyword: 'on', labels: theirs.filter((label) => own.includes(label)) });
        const right = printSelector([nameMatcher(info), ...infoMatchers]);
        const query = `${left} * ${on} ${printClause({ keyword: 'group_left', labels: copied })} ${right}`;
        try {
          if (copied.length === 0 || (await client.checkSize(query, time)).count === 0) continue;
          return {
            title: isInfo ? 'Its labels on another metric' : `With labels from ${info}`,
            query,
            tab: 'table',
          };
        } catch (error) {
          // Several info series for one of ours: this one does not describe it.
          if (toFailure(error).kind !== 'execution') throw error;
        }
      }
      return null;
    },
  };
}
