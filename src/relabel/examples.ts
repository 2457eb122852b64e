import { labelsFromObject } from '../model/labels/labels';
import { formatInputs } from './inputs/read-inputs';

export interface Example {
  readonly name: string;
  readonly about: string;
  readonly config: string;
  /** Empty when the targets are the configuration's own. */
  readonly targets: string;
  readonly series: string;
}

function pod(ip: string, name: string, phase: string, annotations: Record<string, string>) {
  const annotated = Object.entries(annotations).map(([key, value]) => [
    `__meta_kubernetes_pod_annotation_prometheus_io_${key}`,
    value,
  ]);
  return labelsFromObject({
    __address__: `${ip}:8080`,
    __meta_kubernetes_namespace: 'shop',
    __meta_kubernetes_pod_label_app: name.split('-')[0],
    __meta_kubernetes_pod_name: name,
    __meta_kubernetes_pod_phase: phase,
    ...Object.fromEntries(annotated),
  });
}

const KUBERNETES: Example = {
  name: 'Kubernetes pods',
  about: 'Keep annotated pods and name them',
  config: `job_name: kubernetes-pods
relabel_configs:
  - action: keep
    source_labels: [__meta_kubernetes_pod_annotation_prometheus_io_scrape]
    regex: true
  - action: drop
    source_labels: [__meta_kubernetes_pod_phase]
    regex: Pending|Succeeded|Failed
  - source_labels:
      - __address__
      - __meta_kubernetes_pod_annotation_prometheus_io_port
    regex: ([^:]+)(?::\\d+)?;(\\d+)
    replacement: $1:$2
    target_label: __address__
  - action: labelmap
    regex: __meta_kubernetes_pod_label_(.+)
  - source_labels: [__meta_kubernetes_pod_name]
    target_label: pod
metric_relabel_configs:
  - action: drop
    source_labels: [__name__]
    regex: go_.*
`,
  targets: formatInputs([
    pod('10.4.1.17', 'checkout-7d9f4', 'Running', { scrape: 'true', port: '9102' }),
    pod('10.4.2.31', 'payments-5c8b6', 'Running', { scrape: 'true' }),
    pod('10.4.2.44', 'frontend-6b7c2', 'Running', {}),
    pod('10.4.3.12', 'migrate-x2k9p', 'Succeeded', { scrape: 'true' }),
  ]),
  series: `http_requests_total{app="cart", code="200"}
go_goroutines`,
};

const BLACKBOX: Example = {
  name: 'Blackbox exporter',
  about: 'Turn each address into a probe',
  config: `job_name: blackbox
metrics_path: /probe
params:
  module: [http_2xx]
static_configs:
  - targets: ['https://example.com', 'https://example.org/login']
  - targets: ['db.example.com:5432']
    labels:
      __param_module: tcp_connect
relabel_configs:
  - source_labels: [__address__]
    target_label: __param_target
  - source_labels: [__param_target]
    target_label: instance
  - target_label: __address__
    replacement: blackbox-exporter:9115
`,
  targets: '',
  series: '',
};

const SHARDING: Example = {
  name: 'Sharding',
  about: 'Spread targets over three servers',
  config: `job_name: node
relabel_configs:
  - action: hashmod
    source_labels: [__address__]
    modulus: 3
    target_label: __tmp_shard
  - action: keep
    source_labels: [__tmp_shard]
    regex: 0
static_configs:
  - targets:
${Array.from({ length: 24 }, (_, i) => `      - node-${i + 1}:9100\n`).join('')}`,
  targets: '',
  series: '',
};

const COSTLY: Example = {
  name: 'Dropping costly metrics',
  about: 'Store less, and send less still',
  config: `global:
  external_labels:
    cluster: eu-1
scrape_configs:
  - job_name: api
    static_configs:
      - targets: ['api-1:8080']
    metric_relabel_configs:
      - action: drop
        source_labels: [__name__]
        regex: go_gc_.*
      - action: drop
        source_labels: [__name__, le]
        regex: request_seconds_bucket;(0\\.005|0\\.05)
      - action: labeldrop
        regex: user_id
remote_write:
  - name: long-term
    url: https://metrics.example.com/api/v1/write
    write_relabel_configs:
      - action: keep
        source_labels: [__name__]
        regex: request.*
`,
  targets: '',
  series: [
    ...['17', '42', '99'].map((user) => `requests_total{route="/cart", user_id="${user}"}`),
    ...['0.005', '0.05', '0.5', '5', '+Inf'].map((le) => `request_seconds_bucket{le="${le}"}`),
    'request_seconds_count',
    'request_seconds_sum',
    'queue_length{job="emails"}',
    ...['0', '0.5', '1'].map((quantile) => `go_gc_duration_seconds{quantile="${quantile}"}`),
  ].join('\n'),
};

export const EXAMPLES: readonly Example[] = [KUBERNETES, BLACKBOX, SHARDING, COSTLY];
