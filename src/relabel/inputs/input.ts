import type { TextDiagnostic } from '../../model/diagnostic';
import { formatLabels, getLabel, metricName, type Labels } from '../../model/labels/labels';
import { escapeRegex } from '../../model/labels/regex';
import type { Span } from '../../model/text/span';
import type { Job } from '../config/config';
import { ADDRESS } from '../special-labels';

/** Finds text in any name or value, whatever its case. `pod=cart` and `pod="cart"` look for that pair. */
export function labelSearch(search: string): (labels: Labels) => boolean {
  const anywhere = new RegExp(escapeRegex(search), 'i');
  const [, name, value] = /^([^=]+)="?([^"]*)"?$/.exec(search.toLowerCase()) ?? [];
  const isPair = (text: string, i: number, labels: Labels) =>
    i % 2 === 0 && text.toLowerCase().endsWith(name) && labels[i + 1].toLowerCase().startsWith(value);
  return (labels) =>
    labels.some((text) => anywhere.test(text)) || (name !== undefined && labels.some(isPair));
}

/** What a server said of a target. */
export interface ReportedTarget {
  /** Absent for a dropped target on a server that does not tell. */
  readonly pool: string | undefined;
  /** Its final labels; absent when it was dropped. */
  readonly labels: Labels | undefined;
}

/** A target as it was discovered, or a series as it was scraped. */
export interface Input {
  readonly labels: Labels;
  readonly report?: ReportedTarget;
}

export interface Inputs {
  readonly items: readonly Input[];
  /** For each pool, the dropped targets that the server counted but did not list. */
  readonly unlisted?: ReadonlyMap<string, number>;
  readonly error?: TextDiagnostic;
}

export class InputError extends Error {
  readonly span: Span;

  constructor(message: string, span: Span = { from: 0, to: 0 }) {
    super(message);
    this.span = span;
  }
}

export function isSeries(labels: Labels): boolean {
  return metricName(labels) !== '' && getLabel(labels, ADDRESS) === '';
}

/** Labels that people know a target by better than by its address, best first. */
const TELLING_LABELS = [
  '__meta_kubernetes_pod_name',
  '__meta_kubernetes_service_name',
  '__meta_kubernetes_ingress_name',
  '__meta_kubernetes_node_name',
  '__meta_consul_service',
  '__meta_ec2_tag_Name',
  '__meta_gce_instance_name',
  '__meta_azure_machine_name',
  '__meta_docker_container_name',
];

/** `10.0.0.1:80 shop/cart-0` */
export function targetName(labels: Labels): string {
  const name = TELLING_LABELS.map((label) => getLabel(labels, label)).find(Boolean);
  const namespace = getLabel(labels, '__meta_kubernetes_namespace');
  const path = name && namespace ? `${namespace}/${name}` : name;
  return [getLabel(labels, ADDRESS), path].filter(Boolean).join(' ') || formatLabels(labels);
}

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
