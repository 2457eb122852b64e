import { textAt, valueAt, type YamlEntry, type YamlMap, type YamlNode } from '../../documents/yaml';

export interface FoundJob {
  readonly map: YamlMap;
  readonly name: string;
  readonly kind: 'scrape' | 'monitor';
  /** The default value of the `job` label; empty when the text does not give one. */
  readonly jobLabel: string;
  /** The entries that make it a job and give its name. */
  readonly namedBy: readonly YamlEntry[];
  /** The keys that its target rules and its metric rules may stand under. */
  readonly ruleKeys: readonly [target: readonly string[], metric: readonly string[]];
}

/** The parts of a text that bear on labels, wherever a chart or a manifest has put them. */
interface Found {
  readonly jobs: FoundJob[];
  readonly globals: YamlNode[];
  readonly externalLabels: YamlEntry[];
  readonly remoteWrites: YamlMap[];
  /** The entries that the remote writes are listed under. */
  readonly remoteLists: YamlEntry[];
}

const SCRAPE_KEYS = ['job_name', 'relabel_configs', 'metric_relabel_configs', 'static_configs'];

/** Charts prefix these keys to give one monitor several endpoints: `cAdvisorMetricRelabelings`. */
const MONITOR_KEY = /^(.*?)(metric)?relabel(?:ings|configs)$/i;

function entriesOf(node: YamlNode | undefined, ...keys: string[]): YamlEntry[] {
  return keys.flatMap((key) => (node?.kind === 'map' && node.entries.get(key)) || []);
}

function scrapeJob(map: YamlMap, path: readonly string[]): FoundJob {
  // A chart that keeps its jobs in a mapping names each by its key.
  const jobLabel = textAt(map, 'job_name') || (path.at(-2) === 'scrapeConfigs' && path.at(-1)) || '';
  return {
    map,
    name: jobLabel || path.join('.') || 'scrape config',
    kind: 'scrape',
    jobLabel,
    namedBy: entriesOf(map, 'job_name'),
    ruleKeys: [['relabel_configs'], ['metric_relabel_configs']],
  };
}

function chartJobs(map: YamlMap, path: readonly string[]): FoundJob[] {
  const keysByPrefix = new Map<string, [string[], string[]]>();
  for (const key of map.entries.keys()) {
    const [, prefix, metric] = MONITOR_KEY.exec(key) ?? [];
    if (prefix === undefined || /^(write|.*alert)$/i.test(prefix)) continue;
    const keys = keysByPrefix.get(prefix) ?? [[], []];
    keys[metric ? 1 : 0].push(key);
    keysByPrefix.set(prefix, keys);
  }
  return [...keysByPrefix].map(([prefix, ruleKeys]) => {
    const name = [...path, prefix].filter(Boolean).join('.') || 'endpoint';
    return { map, name, kind: 'monitor', jobLabel: '', namedBy: [], ruleKeys };
  });
}

/** The endpoints of a ServiceMonitor or PodMonitor, named as the operator names their scrape pools. */
function monitorJobs(resource: YamlMap): FoundJob[] {
  const kind = textAt(resource, 'kind');
  if (kind !== 'ServiceMonitor' && kind !== 'PodMonitor') return [];
  const metadata = valueAt(resource, 'metadata');
  const [endpoints] = entriesOf(valueAt(resource, 'spec'), 'endpoints', 'podMetricsEndpoints');
  if (endpoints?.value.kind !== 'list') return [];
  const namedBy = [...entriesOf(resource, 'kind'), ...entriesOf(metadata, 'name', 'namespace'), endpoints];
  const pool = kind === 'PodMonitor' ? 'podMonitor' : 'serviceMonitor';
  const owner = `${pool}/${textAt(metadata, 'namespace') ?? 'default'}/${textAt(metadata, 'name') ?? ''}`;
  const ruleKeys = [['relabelings'], ['metricRelabelings']] as const;
  return endpoints.value.items.flatMap((map, i) => {
    const name = `${owner}/${i}`;
    return map.kind === 'map'
      ? [{ map, name, kind: 'monitor', jobLabel: name, namedBy, ruleKeys } as const]
      : [];
  });
}

function visit(node: YamlNode, path: readonly string[], found: Found): void {
  if (node.kind === 'list') node.items.forEach((item, i) => visit(item, [...path, String(i)], found));
  if (node.kind !== 'map') return;
  const hasWriteRules = entriesOf(node, 'write_relabel_configs', 'writeRelabelConfigs').length > 0;
  if (hasWriteRules && entriesOf(node, 'job_name', 'scrape_configs').length === 0) {
    found.remoteWrites.push(node);
    return;
  }
  if (entriesOf(node, ...SCRAPE_KEYS).length > 0) found.jobs.push(scrapeJob(node, path));
  const monitors = monitorJobs(node);
  found.jobs.push(...monitors, ...chartJobs(node, path));
  if (monitors.length > 0) return;
  for (const entry of node.entries.values()) {
    const { key, value } = entry;
    if (key === 'global') found.globals.push(value);
    if (key === 'external_labels' || key === 'externalLabels') {
      found.externalLabels.push(entry);
    } else if ((key === 'remote_write' || key === 'remoteWrite') && value.kind === 'list') {
      found.remoteLists.push(entry);
      found.remoteWrites.push(...value.items.filter((item) => item.kind === 'map'));
    } else if (!/^(alerting|labels|params|.*AlertManagerConfigs)$/.test(key)) {
      // Alertmanagers are discovered and relabeled with the same keys as jobs.
      visit(value, [...path, key], found);
    }
  }
}

export function findJobs(documents: readonly YamlNode[]): Found {
  const found: Found = { jobs: [], globals: [], externalLabels: [], remoteWrites: [], remoteLists: [] };
  for (const document of documents) visit(document, [], found);
  // A mapping with rules and no job name, beside real jobs, is only there to be merged into them.
  const named = found.jobs.filter(({ kind, jobLabel }) => kind === 'monitor' || jobLabel !== '');
  const jobs = named.some(({ kind }) => kind === 'scrape') ? named : found.jobs;
  const counts = new Map<string, number>();
  const distinctly = (job: FoundJob): FoundJob => {
    const count = (counts.get(job.name) ?? 0) + 1;
    counts.set(job.name, count);
    return count === 1 ? job : { ...job, name: `${job.name} (${count})` };
  };
  return { ...found, jobs: jobs.map(distinctly) };
}
