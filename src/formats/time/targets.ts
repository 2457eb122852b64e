import { groupBy } from '../../model/collections';
import { metricName } from '../../model/labels/labels';
import { DROPPED } from '../batch';
import type { ReadContext } from '../context';
import type { LoadOptions } from '../options';
import { baseName, targetInName } from './schedule';

/** Files that are taken to come from one place. */
export interface Target {
  readonly files: ReadContext[];
  /** Whether it has a metric that another target has too. */
  overlaps: boolean;
}

function metricNames({ batch }: ReadContext): Set<string> {
  const seen = new Uint8Array(batch.table.labels.length);
  const names = new Set<string>();
  for (let i = 0; i < batch.length; i++) {
    const series = batch.series[i];
    if (series !== DROPPED && !seen[series]) names.add(metricName(batch.labelsAt(i)));
    seen[series] = 1;
  }
  return names;
}

/** Files are of one target when at least half of the smaller one's metrics are in the other. */
function groupByMetrics(files: readonly ReadContext[]): Target[] {
  const targets: (Target & { readonly names: Set<string> })[] = [];
  for (const file of files) {
    const names = [...metricNames(file)];
    const shared = targets.map((target) => names.filter((name) => target.names.has(name)).length);
    const maxShared = Math.max(1, ...shared);
    let own = targets.find(
      (target, i) => shared[i] === maxShared && 2 * maxShared >= Math.min(names.length, target.names.size),
    );
    if (!own) targets.push((own = { files: [], overlaps: false, names: new Set() }));
    for (const [i, count] of shared.entries()) {
      if (count > 0 && targets[i] !== own) own.overlaps = targets[i].overlaps = true;
    }
    own.files.push(file);
    for (const name of names) own.names.add(name);
  }
  return targets;
}

/** Files with the same name, from different folders or drops, are still different targets. */
export function nameInstances(files: readonly ReadContext[]): void {
  const folderOf = ({ input: { name } }: ReadContext) => name.slice(0, -baseName(name).length);
  const inSeveralFolders = new Set(files.map(folderOf)).size > 1;
  const uses = new Map<string, number>();
  for (const file of files) {
    const { name, instance } = file.input;
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    const target = targetInName(name);
    const ambiguous =
      inSeveralFolders &&
      files.some((other) => folderOf(other) !== folderOf(file) && targetInName(other.input.name) === target);
    file.instance = instance || (ambiguous ? folderOf(file) : '') + target + (use > 1 ? `-${use}` : '');
  }
}

export function findTargets(files: readonly ReadContext[], { relation }: LoadOptions): Target[] {
  if (relation !== 'targets') {
    return relation === 'scrapes' || files.length < 2
      ? [{ files: [...files], overlaps: false }]
      : groupByMetrics(files);
  }
  nameInstances(files);
  const byInstance = groupBy(files, ({ instance = '' }) => instance);
  return [...byInstance.values()].map((own) => ({ files: own, overlaps: false }));
}
