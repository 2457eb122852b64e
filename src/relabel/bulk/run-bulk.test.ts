import { expect, test } from 'vitest';
import { getLabel, labelsFromObject } from '../../model/labels/labels';
import { prepare } from '../case.testing';
import { EXAMPLES } from '../examples';
import { readInputs } from '../inputs/read-inputs';
import { traceStage } from '../steps/trace';
import { OUTCOME_CODES } from './report';
import { outcomeFinder, runBulk } from './run-bulk';

const setsOf = (text) => readInputs(text).items.map(({ labels }) => labels);
const example = (name) => EXAMPLES.find((one) => one.name.startsWith(name));

test('counts by rule and by metric through storing and sending', async () => {
  const { config, series } = example('Dropping');
  const report = await runBulk(
    { plan: prepare(config).plan, subject: 'series', target: ['job', 'api'] },
    setsOf(series),
  );
  const [stored, sent] = report.stages;
  expect(
    stored.rules.map(({ reached, changed, dropped, members }) => [reached, changed, dropped, members]),
  ).toEqual([
    [14, 0, 3, [11, 12, 13]],
    [11, 0, 2, [3, 4]],
    [9, 3, 0, [0, 1, 2]],
  ]);
  expect(stored).toMatchObject({ dropped: 5, duplicates: 2, distinct: 7 });
  expect(stored.collisions).toEqual([
    {
      labels: ['__name__', 'requests_total', 'job', 'api', 'route', '/cart'],
      count: 3,
      members: [0, 1, 2],
      rule: 2,
    },
  ]);
  expect(sent).toMatchObject({ entered: 7, dropped: 1, distinct: 6 });
  expect(report.metrics.slice(0, 4).map(({ name, before, after }) => [name, before, ...after])).toEqual([
    ['go_gc_duration_seconds', 3, 0, 0],
    ['request_seconds_bucket', 5, 3, 3],
    ['requests_total', 3, 1, 1],
    ['queue_length', 1, 1, 0],
  ]);
});

test('a renamed series counts before under its old name and after under its new one', async () => {
  const { plan } = prepare(
    '- {source_labels: [__name__], regex: old, target_label: __name__, replacement: new}',
    { stage: 'metric' },
  );
  const { metrics } = await runBulk(
    { plan, subject: 'series' },
    setsOf('old{a="1"}\nold{a="2"}\nnew{a="1"}'),
  );
  expect(metrics.map(({ name, before, after, group }) => [name, before, after, group.members])).toEqual([
    ['old', 2, [0], [0, 1]],
    ['new', 1, [2], [0, 1, 2]],
  ]);
});

test('shards and outcomes agree with the steps of each target', async () => {
  const { plan, job } = prepare(example('Sharding').config);
  const { stages, outcomes } = await runBulk({ plan, subject: 'targets' }, job.staticTargets);
  const traces = job.staticTargets.map((labels) => traceStage(plan, 'target', labels));
  const inShard = (shard) =>
    traces.flatMap(({ steps }, i) =>
      getLabel(steps[2].matching.before, '__tmp_shard') === shard ? [i] : [],
    );
  expect(stages[0].rules[0].sharding.shards.map(({ members }) => members)).toEqual(
    ['0', '1', '2'].map(inShard),
  );
  expect([...outcomes]).toEqual(traces.map(({ outcome }) => OUTCOME_CODES[outcome.kind]));
  expect(new Set(outcomes).size).toBe(2);
});

const MANY = Array.from({ length: 3000 }, (_, i) => labelsFromObject({ __name__: 'm', id: String(i) }));

test('counts stay whole past the members that are kept', async () => {
  const { plan } = prepare('- {action: labeldrop, regex: id}', { stage: 'metric' });
  const { stages, metrics } = await runBulk({ plan, subject: 'series' }, MANY);
  expect(stages[0]).toMatchObject({
    distinct: 1,
    duplicates: 2999,
    rules: [{ changed: 3000 }],
    collisions: [{ count: 3000 }],
  });
  expect(metrics[0].group.count).toBe(3000);
  expect(metrics[0].group.members).toHaveLength(1000);
});

test('a long run can be aborted', async () => {
  const { plan } = prepare('- {action: hashmod, source_labels: [id], modulus: 2, target_label: a}', {
    stage: 'metric',
  });
  const inputs = Array(300).fill(MANY).flat();
  await expect(runBulk({ plan, subject: 'series' }, inputs, AbortSignal.abort('newer'))).rejects.toBe(
    'newer',
  );
});

test('an ending names the stage, and the value that the input was dropped on', () => {
  const { plan } = prepare(`
    metric_relabel_configs: [{action: lowercase, source_labels: [a], target_label: a}, {action: labelkeep, regex: a|__name__}]
    remote_write: [{write_relabel_configs: [{action: keep, source_labels: [a, b], regex: x;}]}]`);
  const outcomes = setsOf('m{a="X"} m{a="Y"} {b="1"}').map(outcomeFinder({ plan, subject: 'series' }));
  expect(outcomes.map(({ stage, outcome, droppedOn }) => [stage, outcome.kind, droppedOn])).toEqual([
    ['write', 'kept', undefined],
    ['write', 'dropped', 'y;'],
    ['metric', 'dropped', undefined],
  ]);
});
