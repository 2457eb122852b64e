import { expect, test } from 'vitest';
import { chooseJob } from '../../../relabel/setup';
import { withChanges } from '../../shared/link';
import { linkedConfig, readCase, writeCase } from './case-link';

function linkOf(state, from = 'typed') {
  const job = chooseJob(state.config, state.choices.job);
  const shown = (subject) => ({ items: state.typed[subject].items, index: state.picks[subject].index });
  const linked = {
    config: linkedConfig(state.config, job),
    job,
    targets: { ...shown('targets'), from },
    series: shown('series'),
  };
  return withChanges(new URLSearchParams(), writeCase(state, linked));
}

const caseAt = (params) => readCase(new URLSearchParams(params));

test.each([
  { config: '- action: drop', labels: '{"__proto__":"a\\n\\"b","constructor":"<b>"}' },
  { config: '- action: drop', labels: '{"__name__":"up"}', stage: 'write', off: 'write.1' },
  { config: '- action: drop', labels: '{"__name__":"up"}', stage: 'target' },
  {
    config: '[{job_name: a}, {job_name: b}]',
    job: 'b',
    labels: '[{"a":"1"},{"a":"2"}]',
    target_at: '2',
    series: '{"__name__":"up"}',
    attach: '0',
    view: 'series',
  },
  { config: '{job_name: a, static_configs: [{targets: [b]}]}', labels: '[]', series: '{"__name__":"up"}' },
])('%j is written back as it was read', (params) => {
  expect(Object.fromEntries(linkOf(caseAt(params)))).toEqual(params);
});

test('labels with a metric name, or for a job with only metric rules, are series', () => {
  expect(caseAt({ config: '- action: drop', labels: '{"__name__":"up"}' }).typed.series.text).toBe('up{}');
  expect(
    caseAt({ config: 'metric_relabel_configs: [{action: drop}]', labels: '{"a":"b"}' }).typed.series.text,
  ).toBe('a="b"');
});

test('broken parameters open as far as they can', () => {
  const state = caseAt({ labels: '{"a": "b', target_at: '-1', off: 'x.y', view: 'nope' });
  expect(state).toMatchObject({ view: 'steps', choices: { off: [] }, picks: { targets: { index: 0 } } });
  expect(state.typed.targets).toMatchObject({
    text: '{"a": "b',
    error: { message: expect.stringContaining('quote') },
  });
});

test('of many jobs and targets, a link holds the chosen ones', () => {
  const many = (make) => JSON.stringify(Array.from({ length: 2000 }, (_, i) => make(String(i))));
  const link = linkOf(
    caseAt({
      config: many((job_name) => ({ job_name })),
      job: '7',
      labels: many((a) => ({ a })),
      target_at: '10',
    }),
  );
  expect(Object.fromEntries(link)).toEqual({ config: "- job_name: '7'\n", job: '7', labels: '{"a":"9"}' });
});
