import { describe, expect, test } from 'vitest';
import { labelsToObject } from '../../model/labels/labels';
import { applyEdits } from '../../model/text/span';
import { EXAMPLES } from '../examples';
import { allErrors } from './config';
import { readConfig } from './read-config';
import { restoreServedConfig } from './served';

const rulesOf = (text) => readConfig(text).jobs[0].targetRules.entries.map(({ rule }) => rule);
const jobsOf = (text) =>
  readConfig(text).jobs.map(
    ({ name, targetRules, metricRules }) =>
      `${name} ${targetRules.entries.length}+${metricRules.entries.length}`,
  );

describe('forms', () => {
  test.each([
    ['nothing', '', ['rules 0+0']],
    ['a list', '- action: drop\n- action: keep', ['rules 2+0']],
    [
      'a list that goes on unindented',
      '- action: drop\n  source_labels: [a, # first\n  b:c,\n]\n  regex: "a"# b',
      ['rules 1+0'],
    ],
    ['one rule', 'action: drop', ['rules 1+0']],
    ['a list in camelCase', '- {sourceLabels: [a], targetLabel: b}', ['rules 1+0']],
    ['JSON', '[{"source_labels": ["a"], "target_label": "b"}]', ['rules 1+0']],
    ['an indented excerpt', '    metric_relabel_configs:\n    - action: drop', ['scrape config 0+1']],
    [
      'scrape configs',
      '- job_name: a\n- job_name: b\n  relabel_configs: [{action: drop}]',
      ['a 0+0', 'b 1+0'],
    ],
    [
      'Alertmanagers',
      'alerting: {alertmanagers: [{static_configs: []}]}\nscrape_configs: [{job_name: a}]',
      ['a 0+0'],
    ],
    [
      'a block of text',
      'extraScrapeConfigs: |\n  - job_name: a\n    relabel_configs:\n      - action: drop\nother: 1',
      ['a 1+0'],
    ],
    [
      'chart values',
      'kubelet:\n  serviceMonitor:\n    relabelings: [{action: drop}]\n    cAdvisorMetricRelabelings: [{action: drop}]',
      ['kubelet.serviceMonitor 1+0', 'kubelet.serviceMonitor.cAdvisor 0+1'],
    ],
    [
      'several manifests',
      'kind: Service\n---\nkind: PodMonitor\nmetadata: {name: web, namespace: shop}\nspec:\n  podMetricsEndpoints:\n  - port: a\n  - metricRelabelings: [{action: Drop}]',
      ['podMonitor/shop/web/0 0+0', 'podMonitor/shop/web/1 0+1'],
    ],
    ...EXAMPLES.map(({ name, config }) => [name, config, [expect.any(String)]]),
  ])('%s', (_, text, jobs) => {
    expect(allErrors(readConfig(text))).toEqual([]);
    expect(jobsOf(text)).toEqual(jobs);
  });

  test('a job takes global settings, and its timeout shrinks to its interval', () => {
    const { jobs } = readConfig(
      'global: {scrape_interval: 90s}\nscrape_configs:\n- {job_name: a, honor_labels: yes}\n- {job_name: b, scrape_interval: 5s}',
    );
    expect(jobs[0].settings.honorLabels).toBe(true);
    expect(jobs.map(({ settings }) => labelsToObject(settings.defaults))).toMatchObject([
      { job: 'a', __scrape_interval__: '1m30s', __scrape_timeout__: '10s' },
      { job: 'b', __scrape_interval__: '5s', __scrape_timeout__: '5s' },
    ]);
  });

  test('a remote write is named without its credentials', () => {
    const { remoteWrites } = readConfig(
      'remote_write:\n- url: https://me:hunter2@example.com/push\n- {name: b, write_relabel_configs: [{action: drop}]}',
    );
    expect(remoteWrites.map(({ name, rules }) => [name, rules.entries.length])).toEqual([
      ['example.com', 0],
      ['b', 1],
    ]);
  });
});

describe('scalars', () => {
  test('stay as written', () => {
    expect(
      rulesOf(
        '- {action: Replace, source_labels: [1e3, no], regex: true, replacement: 1.10, target_label: 0x10}',
      ),
    ).toMatchObject([
      {
        action: 'replace',
        sourceLabels: ['1e3', 'no'],
        regex: 'true',
        replacement: '1.10',
        targetLabel: '0x10',
      },
    ]);
  });

  test('may go on at any indentation inside quotes and brackets', () => {
    const text = `- action: drop
  regex: "a|\\
  b|\\
c"
- {action: drop, source_labels: ["]", it's, # [
  b], regex: 'c''
d'
}
- action: drop
  regex: |-
    [a
    ]`;
    expect(rulesOf(text)).toMatchObject([
      { regex: 'a|b|c' },
      { sourceLabels: [']', "it's", 'b'], regex: "c' d" },
      { regex: '[a\n]' },
    ]);
  });

  test.each(["replacement: 'b'", 'source_labels: [b]'])(
    'a quote left open before %s is reported where it is',
    (next) => {
      const [{ place, message }] = readConfig(`- regex: 'a\n  ${next}`).errors;
      expect([message, place.span.from]).toEqual([expect.stringContaining('Missing closing'), 9]);
    },
  );

  test('null is empty to Prometheus, and the default to the operator', () => {
    expect(rulesOf('- {target_label: a, regex: ~, replacement: null}')).toMatchObject([
      { regex: '', replacement: '' },
    ]);
    expect(rulesOf('- {targetLabel: a, regex: "", replacement: null}')).toMatchObject([
      { regex: '(.*)', replacement: '$1' },
    ]);
  });

  test.each([
    ['010', 8n],
    ['0x10', 16n],
    ['1_000', 1000n],
    ['18446744073709551615', 2n ** 64n - 1n],
  ])('modulus %s', (text, modulus) => {
    expect(rulesOf(`- {action: hashmod, target_label: a, modulus: ${text}}`)).toMatchObject([{ modulus }]);
  });
});

describe('anchors', () => {
  test('a merge key overrides what is above it, and the first of several merges wins', () => {
    const text =
      '- &a {action: drop, regex: a}\n- &b {<<: *a, regex: b}\n- {regex: c, <<: *a}\n- {<<: [*b, *a]}\n- *b';
    expect(rulesOf(text).map(({ regex }) => regex)).toEqual(['a', 'b', 'a', 'b', 'b']);
  });

  test('a template for jobs is no job', () => {
    expect(
      jobsOf('base: &base {relabel_configs: [{action: drop}]}\nscrape_configs: [{<<: *base, job_name: a}]'),
    ).toEqual(['a 1+0']);
  });

  test('aliases that stand for billions of values are refused', () => {
    const levels = Array.from({ length: 12 }, (_, i) => `l${i + 1}: &l${i + 1} [${Array(9).fill(`*l${i}`)}]`);
    expect(readConfig(['l0: &l0 x', ...levels].join('\n')).errors[0].message).toContain(
      'more than 1,000,000 values',
    );
  });
});

describe('errors', () => {
  test.each([
    [
      '- {action: drop, source_label: [a]}',
      'source_label',
      'Did you mean source_labels?',
      '- {action: drop, source_labels: [a]}',
    ],
    ['- action: labeldorp', 'labeldorp', 'no action "labeldorp"', '- action: labeldrop'],
    [
      '- action: drop\n  source_labels: a, b',
      'a, b',
      'must be a list',
      '- action: drop\n  source_labels: [a, b]',
    ],
    [
      'job_name: a\nmetrics_relabel_configs: []',
      'metrics_relabel_configs',
      'Did you mean',
      'job_name: a\nmetric_relabel_configs: []',
    ],
    ['relabel_configs: [{action: drop, sourceLabels: [a]}]', 'sourceLabels', 'Did you mean source_labels?'],
    ['- {action: drop, colour: red}', 'colour', 'A rule has no field "colour"'],
    ['- {action: drop, __proto__: a}', '__proto__', 'no field'],
    ['- {action: drop, regex: (?=a)}', 'regex: (?=a)', 'not a valid RE2 regex'],
    ['- action: drop\n  regex: [a-z]', '[a-z]', 'needs quotes'],
    ['- {action: hashmod, target_label: a}', 'action: hashmod', 'needs a modulus'],
    ['- source_labels: [a]', 'source_labels: [a]', 'replace, the default action, needs a target_label'],
    ['- {action: labeldrop, source_labels: [a]}', 'source_labels: [a]', 'labeldrop takes no source_labels'],
    ['- action: drop\n  action: keep', 'action', 'given twice'],
    [
      '{job_name: a, metric_name_validation_scheme: legacy, relabel_configs: [{target_label: a.b}]}',
      'target_label: a.b',
      'legacy',
    ],
    ['{job_name: a, scrape_interval: 5s, scrape_timeout: 6s}', '6s', 'longer than the scrape interval'],
    ['data:\n  prometheus.yml: |\n    relabel_configs:\n    - action: nope', 'nope', 'no action'],
    ['- regex: "a\\.b"', '\\', 'backslash must be doubled'],
    [
      '- {action: drop, regex: "\\/a\\\\/"}',
      '"\\/a\\\\/"',
      'needs no backslash',
      '- {action: drop, regex: "/a\\\\/"}',
    ],
    ['- source_labels: [a,\n  b,\nc]\n  action: nope', 'nope', 'no action'],
    ['{job_name: a, static_configs: [{target: [b]}]}', 'target', 'Did you mean targets?'],
    ['{job_name: a, static_configs: [{relabel_configs: [{}]}]}', 'relabel_configs', 'beside its job_name'],
    ['scrape_configs: [{job_name: a}]\nrelabel_configs: [{}]', 'relabel_configs', 'are not run'],
    ['scrape_configs: [{job_name: a}, {relabel_configs: [{}]}]', 'relabel_configs', 'are not run'],
    ['{job_name: a, write_relabel_configs: [{}]}', 'write_relabel_configs', 'beside its url'],
    [
      'kind: PodMonitor\nspec: {podMetricsEndpoints: [{}], relabelings: [{}]}',
      'relabelings',
      'each endpoint',
    ],
    ['- action: keep\n\tsource_labels: [env]', '\tsource_labels:', 'a tab indents'],
    ['relabel_configs:\n\t- action: keep', '\t-', 'a tab indents'],
    ['- source_labels: [env]\r\n\taction: keep', '\taction:', 'a tab indents'],
    ['name: chart', '', 'No relabeling rules'],
  ])('%j', (text, underlined, reason, fixed = undefined) => {
    const [{ place, message, fixes }, ...others] = allErrors(readConfig(text));
    expect(others).toEqual([]);
    expect(message).toContain(reason);
    expect(text.slice(place.span.from, place.span.to)).toBe(underlined);
    if (fixed) expect(applyEdits(text, fixes[0].edits)).toBe(fixed);
  });
});

describe("a server's printed configuration", () => {
  const job =
    'scrape_configs:\n- job_name: a\n  scrape_timeout: 10s\n  metrics_path: /metrics\n  scheme: http\n  relabel_configs:\n';

  test('gets back the empty fields that Prometheus left out, and loses the regex that it added', () => {
    const rules =
      '  - target_label: a\n    action: replace\n' +
      '  - source_labels: [a]\n    separator: ;\n    regex: (.*)\n    target_label: b\n    replacement: $1\n    action: keepequal\n';
    expect(rulesOf(restoreServedConfig(`global:\n  evaluation_interval: 1m\n${job}${rules}`))).toMatchObject([
      { separator: '', replacement: '' },
      { action: 'keepequal' },
    ]);
  });

  test('stays as it is when the server prints only what was written', () => {
    const text =
      'global:\n  scrape_interval: 1m\nscrape_configs:\n- job_name: a\n  relabel_configs:\n  - action: drop\n';
    expect(restoreServedConfig(text)).toBe(text);
  });
});

test.each([500, 2_000, 20_000])('text nested %i deep gives an error, not a crash', (depth) => {
  expect(allErrors(readConfig('['.repeat(depth) + ']'.repeat(depth)))).toHaveLength(1);
});
