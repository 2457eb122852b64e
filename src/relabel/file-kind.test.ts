import { expect, test } from 'vitest';
import { EXAMPLES } from './examples';
import { kindOfFile } from './file-kind';

const kindOf = (content) => kindOfFile(new Blob([content]));

test.each([
  ...EXAMPLES.map(({ config }) => config),
  '- {action: labeldrop, regex: pod}',
  '[{"source_labels":["a"],"action":"drop"}]',
  'kind: PodMonitor\nspec:\n  podMetricsEndpoints:\n    - port: web\n',
  'kubelet:\r\n  cAdvisorMetricRelabelings:\r\n    - [unclosed\r\n',
  Buffer.from('\uFEFFscrape_configs:\r\n', 'utf16le'),
])('rules are told by their keys (%#)', async (content) => {
  expect(await kindOf(content)).toBe('rules');
});

test('a targets reply is not rules, whatever its labels are named', async () => {
  const reply = { data: { activeTargets: [{ discoveredLabels: { job_name: 'a' } }] } };
  expect(await kindOf(JSON.stringify(reply, null, 2))).toBe('targets');
});

test.each([
  '',
  'job_name:errors:rate5m 1\n# HELP a action: drop\na{b="regex: x"} 1\n',
  JSON.stringify({ result: [{ metric: { action: 'get' }, value: [1, '1'] }] }, null, 2),
  'tests:\n  - input_series:\n      - series: up\n    exp_labels:\n      job_name: a\n',
])('metrics are left for the readers (%#)', async (content) => {
  expect(await kindOf(content)).toBeUndefined();
});
