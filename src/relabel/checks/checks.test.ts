import { expect, test } from 'vitest';
import { labelsFromObject } from '../../model/labels/labels';
import { plainText } from '../../model/text/prose';
import { applyEdits } from '../../model/text/span';
import { runBulk } from '../bulk/run-bulk';
import { outcome, prepare, trace } from '../case.testing';
import { checkRules } from './checks';

/** The diagnostics for the first input, with the text as each one's fix leaves it. */
async function diagnostics(text, inputs, stage = 'target') {
  const { job, lists, plan } = prepare(text, { stage, targets: stage === 'target' ? inputs : [] });
  const { stages, inputNames } = await runBulk(
    { plan, subject: stage === 'target' ? 'targets' : 'series' },
    inputs.map(labelsFromObject),
  );
  const state = {
    text,
    job,
    stage,
    list: lists[stage],
    rules: plan.rules[stage],
    report: stages[0],
    inputNames,
  };
  return checkRules({ ...state, trace: trace(text, inputs[0], { stage }) }).map(
    ({ id, severity, message, fixes }) => ({
      id,
      severity,
      message: plainText(message),
      fixed: fixes && applyEdits(text, fixes[0].edits),
    }),
  );
}

test.each([
  [',app:(.*),', ',env:stage,app:web,', '.*,app:([^,]*),.*', 'web'],
  [',app:(.*),', ',dc:eu,app:web,env:stage,', '.*,app:([^,]*),.*', 'web'],
  ['(go)_', 'go_threads', '(go)_.*', 'go'],
  ['(\\d+)', 'port8080', '.*?(\\d+)', '8080'],
  ['(b)|c', 'abz', '.*(?:(b)|c).*', 'b'],
])('%s matches %s only unanchored', async (regex, value, wider, captured) => {
  const [diagnostic, ...others] = await diagnostics(
    `- {source_labels: [a], regex: '${regex}', target_label: b}`,
    [{ a: value }],
  );
  expect(others).toEqual([]);
  expect(diagnostic.message).toContain('anchors it at both ends');
  expect(diagnostic.fixed).toContain(`'${wider}'`);
  expect(outcome(diagnostic.fixed, { a: value }).b).toBe(captured);
});

test.each([
  ['|\n    prod', 'ends with a line break'],
  ['>\n    dev|\n    prod', 'ends with a line break'],
  ['|-\n    dev|\n    prod', 'but for its blanks'],
  ['dev | prod', 'but for its blanks'],
  ['"prod "', 'but for its blanks'],
])('the blanks of %j are named and removed', async (regex, reason) => {
  const rules = `- action: keep\n  regex: ${regex}\n  source_labels: [env]\n`;
  const [diagnostic, ...others] = await diagnostics(rules, [{ env: 'prod' }]);
  expect(others).toEqual([]);
  expect(diagnostic.message).toContain(reason);
  expect(outcome(diagnostic.fixed, { env: 'prod' })).toEqual({ env: 'prod' });
});

test('blanks that are meant get no diagnostic', async () => {
  expect(await diagnostics("- {action: keep, regex: 'a |b', source_labels: [v]}", [{ v: 'a ' }])).toEqual([]);
});

test('a whole bound is let through with its .0, and no other bound is', async () => {
  const rules = "- {source_labels: [le], regex: '1|5', target_label: hit, replacement: y}";
  const [diagnostic] = await diagnostics(rules, [{ le: '1.0' }]);
  expect(diagnostic.message).toContain('Prometheus 3 writes');
  const hit = ['1', '1.0', '5.0', '1.5', '10.0'].filter((le) => outcome(diagnostic.fixed, { le }).hit);
  expect(hit).toEqual(['1', '1.0', '5.0']);
  expect(await diagnostics(rules, [{ le: '10.0' }])).toEqual([]);
});

test('a near miss is found on an input that is not the chosen one, and among names', async () => {
  const [diagnostic] = await diagnostics('- {action: labeldrop, regex: tmp_}', [{ a: '1' }, { tmp_b: '1' }]);
  expect(diagnostic).toMatchObject({ severity: 'warning', fixed: "- {action: labeldrop, regex: 'tmp_.*'}" });
});

test.each([
  ['replacement: $1x', 'Braces end the name: ${1}x', '1x'],
  ['regex: (.)(.*), replacement: $1_$2_z', 'a group named 1_', '1__z'],
  ['regex: (?P<n>.), replacement: $n_x', '${n}_x', '1_x'],
  ['regex: .', '$1 is always empty: the regex has no groups', '1'],
])('%s names a group that is not there', async (fields, message, value) => {
  const [diagnostic] = await diagnostics(`- {source_labels: [a], target_label: b, ${fields}}`, [{ a: '1' }]);
  expect(diagnostic.message).toContain(message);
  expect(outcome(diagnostic.fixed, { a: '1' }).b).toBe(value);
});

const POD = {
  __meta_kubernetes_namespace: 'shop',
  __meta_kubernetes_pod_name: 'cart-0',
  __meta_kubernetes_pod_label_app_kubernetes_io_name: 'cart',
  __meta_kubernetes_pod_annotation_prometheus_io_port: '80',
};

test.each([
  ['__meta_kubernetes_namspace', 'shop'],
  ['__meta_kubernetes_pod_namespace', 'shop'],
  ['namespace', 'shop'],
  ['__meta_kubernetes_pod_lable_app_kubernetes_io_name', 'cart'],
  ['__meta_kubernetes_pod_label_app.kubernetes.io/name', 'cart'],
  ['__meta_kubernetes_service_label_app_kubernetes_io_name', 'cart'],
])('%s does not exist, but a near one does', async (name, value) => {
  const [diagnostic] = await diagnostics(`- {source_labels: [${name}], target_label: b}`, [POD]);
  expect(diagnostic.message).toContain(`There is no label ${name}. The nearest is`);
  expect(outcome(diagnostic.fixed, POD).b).toBe(value);
});

test('a label that is only optional is not reported', async () => {
  const reading = (name) =>
    `- {source_labels: [__meta_kubernetes_pod_annotation_prometheus_io_${name}], target_label: ${name}}\n`;
  expect(await diagnostics(reading('path') + reading('port'), [POD])).toEqual([]);
  expect(
    await diagnostics('- {source_labels: [zone], target_label: b}', [{ zones: '1' }, { zone: '1' }]),
  ).toEqual([]);
});

test.each([
  'job_name: j\n',
  'job_name: j\nrelabel_configs:\n- action: keep # all\n',
  'job_name: j\nrelabel_configs:\n- {source_labels: [__meta_kubernetes_namespace], target_label: ns}\n',
])('a __meta_ label in metric rules is carried over, after %j', async (start) => {
  const text = `${start}metric_relabel_configs:\n- {action: keep, source_labels: [__meta_kubernetes_namespace], regex: shop}`;
  const [diagnostic, ...others] = await diagnostics(text, [{ __name__: 'm' }], 'metric');
  expect(others).toEqual([]);
  expect(diagnostic.message).toContain('is always empty here');
  const scrape = (config) =>
    outcome(
      config,
      { __name__: 'm' },
      { stage: 'metric', target: outcome(config, { ...POD, __address__: 'a' }) },
    );
  expect(scrape(text)).toBe('dropped by rule 1');
  expect(scrape(diagnostic.fixed)).toMatchObject({ __name__: 'm' });
});

test('a rule that matches no input can be removed', async () => {
  const text = '- action: drop\n  source_labels: [a]\n  regex: z\n- action: keep\n';
  expect(await diagnostics(text, [{ a: '1' }, { a: '2' }])).toEqual([
    {
      id: 'never-matches',
      severity: 'note',
      message: 'It matches none of the 2 targets that reach it, so it does nothing here.',
      fixed: '- action: keep\n',
    },
  ]);
  expect(await diagnostics(text, [{ a: '1' }, { a: 'z' }])).toEqual([]);
});

test("the operator's shard variable can be filled in", async () => {
  const [diagnostic] = await diagnostics('- {action: keep, source_labels: [a], regex: $(SHARD)}', [
    { a: '0' },
  ]);
  expect(outcome(diagnostic.fixed, { a: '0' })).toEqual({ a: '0' });
});

test('two labels copied to one name are pointed out', async () => {
  const [diagnostic] = await diagnostics('- {action: labelmap, regex: .+_(app)}', [
    { pod_app: '1', service_app: '2' },
  ]);
  expect(diagnostic.message).toContain('pod_app and service_app are all copied to app');
});

test('a value in another case can be let through', async () => {
  const [diagnostic] = await diagnostics('- {action: keep, source_labels: [a], regex: true}', [
    { a: 'True' },
  ]);
  expect(outcome(diagnostic.fixed, { a: 'True' })).toEqual({ a: 'True' });
});

test("a monitor's rule that reads a label of the operator's is pointed out, and not fixed", async () => {
  const monitor = (name) => `relabelings: [{action: keep, sourceLabels: [${name}], regex: shop}]`;
  const target = { ...POD, __address__: 'a' };
  expect(await diagnostics(monitor('namespace'), [target])).toEqual([
    {
      id: 'operator-label',
      severity: 'warning',
      message: expect.stringContaining("namespace, which the operator's own rules may set"),
    },
  ]);
  expect(await diagnostics(monitor('namespace'), [{ ...target, namespace: 'shop' }])).toEqual([]);
  const otherPod = 'relabelings: [{action: drop, sourceLabels: [__address__, pod], regex: b;}]';
  expect(await diagnostics(otherPod, [target])).toEqual([]);
});
