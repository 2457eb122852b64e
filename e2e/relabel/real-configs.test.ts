import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { labelsToObject } from '../../src/model/labels/labels';
import { runBulk } from '../../src/relabel/bulk/run-bulk';
import { outcome, prepare, trace } from '../../src/relabel/case.testing';
import { allErrors, ruleEntries } from '../../src/relabel/config/config';
import { readConfig } from '../../src/relabel/config/read-config';
import { shareableConfig } from '../../src/relabel/config/shareable';
import { readInputs } from '../../src/relabel/inputs/read-inputs';
import { missing, sharedData } from '../support/requirements';

const read = (...path) => readFileSync(sharedData(...path), 'utf8');

describe.skipIf(missing('relabel'))('real configurations', () => {
  test.each([
    ['blackbox.docs-excerpt.yml', 2, 'blackbox', 3],
    ['helm-chart-scrapeconfigs.excerpt.values.yaml', 10, 'prometheus', 54],
    ['kubernetes.yml', 7, 'kubernetes-apiservers', 21],
    ['operator-hashmod-sharding.yml', 1, 'serviceMonitor/default/test/0', 17],
    ['servicemonitor-kubelet.yaml', 4, 'serviceMonitor/monitoring/kubelet/0', 16],
  ])('%s is read whole, and means the same in a link', (file, jobs, first, rules) => {
    const config = readConfig(read('relabel', file));
    expect(allErrors(config)).toEqual([]);
    expect([config.jobs.length, config.jobs[0].name, ruleEntries(config).length]).toEqual([
      jobs,
      first,
      rules,
    ]);

    const shared = shareableConfig(config, config.jobs);
    const meaning = (one) => [
      one.jobs.map(({ name, settings, staticTargets }) => [name, settings, staticTargets]),
      ruleEntries(one).map(({ rule }) => rule),
      one.externalLabels,
    ];
    expect(meaning(readConfig(shared))).toEqual(meaning(config));
    expect(shared).not.toContain('/var/run/secrets');
  });

  test('the blackbox example probes through the exporter', () => {
    const text = read('relabel', 'blackbox.docs-excerpt.yml');
    const { steps, outcome } = trace(text, labelsToObject(readConfig(text).jobs[0].staticTargets[2]));
    expect(outcome.labels).toEqual(['instance', 'http://example.com:8080', 'job', 'blackbox']);
    expect(steps.find(({ url }) => url).url).toBe(
      'http://127.0.0.1:9115/probe?module=http_2xx&target=http%3A%2F%2Fexample.com%3A8080',
    );
  });

  test("the chart's pod job takes the annotated port", () => {
    const pod = {
      __address__: '10.0.0.7:80',
      __meta_kubernetes_pod_ip: '10.0.0.7',
      __meta_kubernetes_pod_name: 'cart-0',
      __meta_kubernetes_pod_annotation_prometheus_io_port: '9102',
      __meta_kubernetes_pod_annotation_prometheus_io_scrape: 'true',
    };
    const run = (labels) =>
      outcome(read('relabel', 'helm-chart-scrapeconfigs.excerpt.values.yaml'), labels, {
        job: 'kubernetes-pods',
      });
    expect(run(pod)).toEqual({ instance: '10.0.0.7:9102', job: 'kubernetes-pods', pod: 'cart-0' });
    expect(run({ ...pod, __meta_kubernetes_pod_phase: 'Pending' })).toBe('dropped by rule 11');
  });

  test("the kubelet monitor drops from cAdvisor's scrape what a search of its lines finds", async (context) => {
    context.skip(!!missing('expositions'));
    const scrape = read('expositions', 'cadvisor.prom');
    const lines = scrape.split('\n').filter((line) => /^\w/.test(line));
    const { plan } = prepare(read('relabel', 'servicemonitor-kubelet.yaml'), {
      job: 'serviceMonitor/monitoring/kubelet/1',
    });
    const { stages } = await runBulk(
      { plan, subject: 'series' },
      readInputs(scrape).items.map(({ labels }) => labels),
    );
    const unwanted = lines.filter((line) =>
      /^container_(network_(tcp|udp)_usage_total|tasks_state|cpu_load_average_10s)\{/.test(line),
    );
    expect(unwanted.length).toBeGreaterThan(0);
    expect(stages[0].rules[0]).toMatchObject({ reached: lines.length, dropped: unwanted.length });
  });

  test('a saved targets reply gives its active and dropped targets', (context) => {
    context.skip(!!missing('api'));
    const { items } = readInputs(read('api', 'targets.docs-excerpt.json'));
    expect(items.map(({ report }) => report)).toEqual([
      { pool: 'prometheus', labels: ['instance', '127.0.0.1:9090', 'job', 'prometheus'] },
      { pool: 'node', labels: undefined },
    ]);
  });
});
