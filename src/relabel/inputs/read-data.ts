import { isRecord } from '../../model/collections';
import { labelsFrom, withLabel, type LabelEntry, type Labels } from '../../model/labels/labels';
import { quote } from '../../model/text/strings';
import { ADDRESS } from '../special-labels';
import { InputError, type Input, type Inputs } from './input';

function readLabels(value: unknown): Labels {
  if (!isRecord(value)) throw new InputError('Expected a mapping of label names to values.');
  const entries = Object.entries(value).map(([name, text]): LabelEntry => {
    if (typeof text === 'object' && text !== null)
      throw new InputError(`The value of ${quote(name)} must be text.`);
    return [name, String(text ?? '')];
  });
  return labelsFrom(entries);
}

function readTarget(target: Record<string, unknown>): Input {
  const pool =
    typeof target.scrapePool === 'string' && target.scrapePool !== '' ? target.scrapePool : undefined;
  const labels = isRecord(target.labels) ? readLabels(target.labels) : undefined;
  return { labels: readLabels(target.discoveredLabels), report: { pool, labels } };
}

function readItem(item: unknown): Input[] {
  if (isRecord(item) && isRecord(item.discoveredLabels)) return [readTarget(item)];
  if (isRecord(item) && isRecord(item.metric)) return [{ labels: readLabels(item.metric) }];
  if (!isRecord(item) || !Array.isArray(item.targets)) return [{ labels: readLabels(item) }];
  const labels = readLabels(item.labels ?? {});
  return item.targets.map((address) => ({ labels: withLabel(labels, ADDRESS, String(address)) }));
}

function readTargetsReply({
  activeTargets,
  droppedTargets,
  droppedTargetCounts,
}: Record<string, unknown>): Inputs {
  const items = [activeTargets, droppedTargets]
    .flatMap((list) => (Array.isArray(list) ? list : []))
    .flatMap(readItem);
  const unlisted = new Map<string, number>();
  for (const [pool, count] of Object.entries(isRecord(droppedTargetCounts) ? droppedTargetCounts : {})) {
    if (typeof count === 'number') unlisted.set(pool, count);
  }
  for (const { report } of items) {
    if (!report || report.labels) continue;
    // Without its pool, a listed target cannot be set against a count.
    if (report.pool === undefined) return { items };
    unlisted.set(report.pool, (unlisted.get(report.pool) ?? 0) - 1);
  }
  return { items, unlisted };
}

/** Labels in parsed JSON or YAML: a mapping, a list, target groups, or a reply of the targets, series or query API. */
export function readData(data: unknown): Inputs {
  if (Array.isArray(data)) return { items: data.flatMap(readItem) };
  if (!isRecord(data)) return { items: readItem(data) };
  if (data.status === 'error' && 'errorType' in data)
    throw new InputError(`This reply is an error: ${String(data.error)}`);
  if (data.status === 'success' && typeof data.data === 'object') return readData(data.data);
  if (Array.isArray(data.result)) return readData(data.result);
  return 'activeTargets' in data || 'droppedTargets' in data
    ? readTargetsReply(data)
    : { items: readItem(data) };
}
