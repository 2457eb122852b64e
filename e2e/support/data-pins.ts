// Other people's data that tests read, and where each piece is from. None of it is committed.
// A row's name is its place in the data folder, and the first part of that name is its data set.

/** A file or folder as it is; some lines of a file; or the distinct queries in some rule files and dashboards. */
type Origin =
  string | { path: string; lines: string } | { paths: string[]; queries: 'plain' | 'with variables' };

interface Pin {
  repository: string;
  commit: string;
  licence: string;
  files: Record<string, Origin>;
}

const KUBE_DASHBOARDS = 'manifests/grafana-dashboardDefinitions.yaml';
const JAVA_EXEMPLARS = 'examples/example-exemplars-tail-sampling/config/grafana-example-dashboard.json';

export const PINS: Pin[] = [
  {
    repository: 'prometheus/prometheus',
    // v3.14.0
    commit: 'd7598b7141418fa35be2b5ec5d0fefb634199610',
    licence: 'Apache-2.0',
    files: {
      promql: 'promql/promqltest/testdata',
      'expositions/client-golang-exemplars.om': 'model/textparse/testdata/alltypes.5mfs.om.txt',
      'expositions/prometheus-self.prom': 'model/textparse/testdata/alltypes.237mfs.prom.txt',
      'relabel/kubernetes.yml': 'documentation/examples/prometheus-kubernetes.yml',
      'api/targets.docs-excerpt.json': { path: 'docs/querying/api.md', lines: '861-904' },
    },
  },
  {
    repository: 'prometheus/OpenMetrics',
    commit: '3bb328ab04d26b25ac548d851619f90d15090e5d',
    licence: 'Apache-2.0',
    files: {
      openmetrics: 'tests/testdata/parsers',
    },
  },
  {
    repository: 'prometheus/node_exporter',
    commit: 'a7dcc3a01545180d4f2087db70994cbc3abfed13',
    licence: 'Apache-2.0',
    files: {
      'expositions/node-exporter.prom': 'collector/fixtures/e2e-output.txt',
    },
  },
  {
    repository: 'newrelic/nri-kubernetes',
    commit: '22a20cdfc60d9c982998404af885d1b787553fb6',
    licence: 'Apache-2.0',
    files: {
      'expositions/cadvisor.prom': 'internal/testutil/data/1_35/kubelet/metrics/cadvisor',
      'expositions/kube-apiserver-1.35.truncated.prom': {
        path: 'internal/testutil/data/1_35/controlplane/api-server/metrics',
        lines: '1-8722',
      },
    },
  },
  {
    repository: 'kjmadscience/integrations-core',
    commit: '0db5a35654e36ed4819974686efa143e4a2c99da',
    licence: 'BSD-3-Clause',
    files: {
      'expositions/coredns.prom': 'coredns/tests/fixtures/metrics_18.txt',
      'expositions/teamcity-java.prom': 'teamcity/tests/fixtures/metrics.txt',
      'expositions/kong-lua.prom': 'kong/tests/fixtures/prometheus.txt',
    },
  },
  {
    repository: 'fluent/cmetrics',
    commit: 'a90a83ab6123beeba19eac2c6597e644415f9bec',
    licence: 'Apache-2.0',
    files: {
      'expositions/spring-micrometer.prom': 'tests/data/issue_fluent_bit_5894.txt',
    },
  },
  {
    repository: 'VictoriaMetrics/VictoriaMetrics',
    commit: 'b7ef6cc3ed35c607e053a8b7755fc3b896a10eaa',
    licence: 'Apache-2.0',
    files: {
      'expositions/victoriametrics-vmrange.docs-excerpt.prom': {
        path: 'docs/victoriametrics/keyConcepts/keyConcepts.md',
        lines: '191-197',
      },
    },
  },
  {
    repository: 'DataDog/integrations-extras',
    commit: '57e9d599daad03d877fa75c3a4648a6e70ae9860',
    licence: 'BSD-3-Clause',
    files: {
      'expositions/python-client.prom': 'robust_intelligence_ai_firewall/tests/fixtures/firewall_metrics.txt',
    },
  },
  {
    repository: 'prometheus-operator/kube-prometheus',
    commit: '4d719f1dea8853540b3823ab1fbe6be74a9953b3',
    licence: 'Apache-2.0',
    files: {
      'queries/kube-prometheus.jsonl': {
        paths: [
          'manifests/alertmanager-prometheusRule.yaml',
          'manifests/grafana-prometheusRule.yaml',
          'manifests/kubePrometheus-prometheusRule.yaml',
          'manifests/kubeStateMetrics-prometheusRule.yaml',
          'manifests/kubernetesControlPlane-prometheusRule.yaml',
          'manifests/nodeExporter-prometheusRule.yaml',
          'manifests/prometheus-prometheusRule.yaml',
          'manifests/prometheusOperator-prometheusRule.yaml',
          KUBE_DASHBOARDS,
        ],
        queries: 'plain',
      },
      'queries/kube-prometheus.grafana.jsonl': { paths: [KUBE_DASHBOARDS], queries: 'with variables' },
      'relabel/servicemonitor-kubelet.yaml': 'manifests/kubernetesControlPlane-serviceMonitorKubelet.yaml',
    },
  },
  {
    repository: 'prometheus/client_java',
    commit: 'ac0d68a62886473ac4afd736602760e97024b528',
    licence: 'Apache-2.0',
    files: {
      'queries/client-java-histograms.jsonl': {
        paths: [
          'examples/example-custom-buckets/docker-compose/grafana-dashboard-custom-buckets.json',
          JAVA_EXEMPLARS,
        ],
        queries: 'plain',
      },
      'queries/client-java-histograms.grafana.jsonl': {
        paths: [
          JAVA_EXEMPLARS,
          'examples/example-native-histogram/docker-compose/grafana-dashboard-classic-histogram.json',
          'examples/example-native-histogram/docker-compose/grafana-dashboard-native-histogram.json',
        ],
        queries: 'with variables',
      },
    },
  },
  {
    repository: 'grafana/docker-otel-lgtm',
    commit: '6b62ccecbf117f79f5ecc663837b70d71e81860b',
    licence: 'Apache-2.0',
    files: {
      'queries/otel-lgtm.grafana.jsonl': {
        paths: [
          'docker/grafana-dashboard-jvm-metrics.json',
          'docker/grafana-dashboard-red-metrics-classic.json',
          'docker/grafana-dashboard-red-metrics-native.json',
        ],
        queries: 'with variables',
      },
    },
  },
  {
    repository: 'slok/sloth',
    commit: '0e395d81513ff701f5d27b7aa47d794cb764fd5e',
    licence: 'Apache-2.0',
    files: {
      'queries/sloth.jsonl': {
        paths: [
          'examples/_gen/contrib-denominator-corrected.yaml',
          'examples/_gen/contrib-slo-plugins.yml',
          'examples/_gen/getting-started.yml',
          'examples/_gen/home-wifi.yml',
          'examples/_gen/k8s-getting-started.yml',
          'examples/_gen/k8s-home-wifi.yml',
          'examples/_gen/k8s-multifile.yml',
          'examples/_gen/kubernetes-apiserver.yml',
          'examples/_gen/multifile.yml',
          'examples/_gen/no-alerts.yml',
          'examples/_gen/openslo-getting-started.yml',
          'examples/_gen/openslo-kubernetes-apiserver.yml',
          'examples/_gen/plugin-getting-started.yml',
          'examples/_gen/plugin-k8s-getting-started.yml',
          'examples/_gen/raw-home-wifi.yml',
          'examples/_gen/slo-plugin-getting-started.yml',
          'examples/_gen/slo-plugin-k8s-getting-started.yml',
        ],
        queries: 'plain',
      },
    },
  },
  {
    repository: 'prometheus/common',
    commit: 'd2417e2cbb82c4c81e4d28d55f354058169a9f08',
    licence: 'Apache-2.0',
    files: {
      'binary/expfmt-delimited.pb': 'expfmt/testdata/protobuf',
    },
  },
  {
    repository: 'influxdata/telegraf',
    commit: 'b27263146617cefe16c0b300107b58b111a7fa57',
    licence: 'MIT',
    files: {
      'binary/telegraf-histogram-inf-bucket-delimited.pb':
        'plugins/parsers/prometheus/testcases/histogram_inf_bucket/input.bin',
    },
  },
  {
    repository: 'GreptimeTeam/greptimedb',
    commit: '7fd0a7bb9877b218943429296ad442efcf309f7c',
    licence: 'Apache-2.0',
    files: {
      'binary/remote-write-v1-greptime.pb': 'src/servers/benches/write_request.pb.data',
      'binary/remote-write-v2-native-histogram.snappy':
        'src/servers/tests/testdata/prom_remote_write/remote_write_v2_native_hist_1782358162264510000.raw.snappy',
    },
  },
  {
    repository: 'smithclay/otlp2records',
    commit: 'b5a6333ee1e06adb2ce83ee4f686261c11eac420',
    licence: 'Apache-2.0',
    files: {
      'binary/otlp-mixed-small.generated.pb': 'tests/fixtures/metrics_mixed.pb',
    },
  },
  {
    repository: 'open-telemetry/opentelemetry-proto',
    commit: 'ac2c4b5d1f3a6079de62f9afec860158ecc8af09',
    licence: 'Apache-2.0',
    files: {
      'otlp/otel-proto-example.json': 'examples/metrics.json',
    },
  },
  {
    repository: 'GoogleCloudPlatform/opentelemetry-operations-go',
    commit: 'd84f5e91f1cb634b182bdb6b37843480c6f48794',
    licence: 'Apache-2.0',
    files: {
      'otlp/gcp-exponential-histogram.json':
        'exporter/collector/integrationtest/testdata/fixtures/metrics/exponential_histogram.json',
      'otlp/gcp-delta-counter.json':
        'exporter/collector/integrationtest/testdata/fixtures/metrics/delta_counter.json',
      'otlp/gcp-prometheus-stale.json':
        'exporter/collector/integrationtest/testdata/fixtures/metrics/prometheus_stale.json',
    },
  },
  {
    repository: 'ymtdzzz/otel-tui',
    commit: '72b86d95592a7ecaf2a1957187b5d4448a71de5b',
    licence: 'Apache-2.0',
    files: {
      'otlp/otel-demo-file-exporter.filtered.jsonl': {
        path: 'test_data.json',
        lines: '2 4-5 8-9 15 19 21 29 35 41 46 49-50 57 65 69 74 76-77 81 83 85-86 88-89 91 94-96',
      },
    },
  },
  {
    repository: 'smithclay/duckdb-otlp',
    commit: 'a3826b781b8b3539c2a70e3be2bc4dc5ce92a4a6',
    licence: 'MIT',
    files: {
      'otlp/duckdb-temporality-strings.jsonl': 'test/data/metrics_temporality_strings.jsonl',
    },
  },
  {
    repository: 'DataDog/opentelemetry-mapping-go',
    commit: 'df97a19515da669eb403bfc2964ffe1258dc41cd',
    licence: 'Apache-2.0',
    files: {
      'otlp/datadog-simple-delta-min-max.json':
        'pkg/otlp/metrics/testdata/otlpdata/histogram/simple-delta-min-max.json',
    },
  },
  {
    repository: 'prometheus-operator/prometheus-operator',
    commit: '6adcebc5076c34f4f55f8f5f7b1e528929373ac7',
    licence: 'Apache-2.0',
    files: {
      'relabel/operator-hashmod-sharding.yml':
        'pkg/prometheus/testdata/ShardingRelabelConfigs_with_retention_3_shards.golden',
    },
  },
  {
    repository: 'prometheus/blackbox_exporter',
    commit: 'e39d7d415684f31b907dce55201a435fe2c2cf0d',
    licence: 'Apache-2.0',
    files: {
      'relabel/blackbox.docs-excerpt.yml': { path: 'README.md', lines: '202-221' },
    },
  },
  {
    repository: 'prometheus-community/helm-charts',
    commit: 'cf408a290aec489277a94450bb3511432477a53a',
    licence: 'Apache-2.0',
    files: {
      'relabel/helm-chart-scrapeconfigs.excerpt.values.yaml': {
        path: 'charts/prometheus/values.yaml',
        lines: '812-1088',
      },
    },
  },
];
