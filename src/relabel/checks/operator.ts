import { diagnosticAt } from '../../model/diagnostic';
import { getLabel } from '../../model/labels/labels';
import { code, say } from '../../model/text/prose';
import type { Job } from '../config/config';
import { patternsBySource } from '../patterns';
import { listed } from '../wording';
import { valueSpan, type RelabelCheck } from './check';

/** What the operator's own rules, which come before a monitor's, may set on a target. */
const OPERATOR_LABELS = ['job', 'namespace', 'service', 'pod', 'container', 'endpoint', 'node'];

/** Whether the label would have another value, had the operator's rules run. */
export function leftToOperator(job: Job, name: string, value: string): boolean {
  const untouched = value === '' || value === getLabel(job.settings.defaults, name);
  return job.kind === 'monitor' && OPERATOR_LABELS.includes(name) && untouched;
}

export const readsOperatorLabels: RelabelCheck = ({ job, rule, entry, matching }) => {
  const sources = matching?.sources ?? [];
  const names = sources.flatMap(([name, value]) => (leftToOperator(job, name, value) ? [name] : []));
  if (names.length === 0) return [];
  const pieces = patternsBySource(rule, sources);
  const missesAnyway = pieces?.some(
    (piece, i) => !names.includes(sources[i][0]) && !piece.test(sources[i][1]),
  );
  if (missesAnyway) return [];
  const message = say`It reads ${listed(names)}, which the operator's own rules may set. Those are not run here, so the result may differ on a cluster.`;
  return [diagnosticAt(valueSpan(entry, 'sourceLabels'), 'warning', 'operator-label', message)];
};

const SHARD = '$(SHARD)';

export const unfilledShard: RelabelCheck = ({ rule, entry, text }) => {
  const field = (['regex', 'replacement'] as const).find((name) => rule[name].includes(SHARD));
  if (!field) return [];
  const edits = [...text.matchAll(/\$\(SHARD\)/g)].map(({ index }) => ({
    from: index,
    to: index + SHARD.length,
    insert: '0',
  }));
  const message = say`The operator fills in ${code(SHARD)} before Prometheus reads the file; here it is taken as written.`;
  return [
    diagnosticAt(valueSpan(entry, field), 'warning', 'unfilled-shard', message, {
      title: 'Fill in shard 0',
      edits,
    }),
  ];
};
