import { getLabel, type Labels } from '../../model/labels/labels';
import type { Job } from '../config/config';
import { ADDRESS } from '../special-labels';
import type { Input } from './input';

function identity(labels: Labels, defaultJob = ''): string {
  return `${getLabel(labels, 'job') || defaultJob} ${getLabel(labels, ADDRESS)}`;
}

export interface Pools {
  readonly byJob: ReadonlyMap<string, readonly Input[]>;
  /** Targets that belong to none of the jobs. */
  readonly strays: readonly Input[];
}

/**
 * Shares a server's targets out among the jobs. Older servers do not name the pool of a dropped target; there its
 * `job` label does, unless `static_configs` gave it another.
 */
export function groupByJob(targets: readonly Input[], jobs: readonly Job[]): Pools {
  const byJob = new Map(jobs.map(({ name }) => [name, [] as Input[]]));
  const staticPools = new Map(
    jobs.flatMap(({ name, staticTargets }) =>
      staticTargets.map((labels) => [identity(labels, name), name] as const),
    ),
  );
  const strays: Input[] = [];
  for (const target of targets) {
    const { labels, report } = target;
    const pool = report && (report.pool ?? staticPools.get(identity(labels)) ?? getLabel(labels, 'job'));
    ((pool !== undefined && byJob.get(pool)) || strays).push(target);
  }
  return { byJob, strays };
}
