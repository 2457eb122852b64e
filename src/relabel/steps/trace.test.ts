import { describe, expect, test } from 'vitest';
import { plainText } from '../../model/text/prose';
import { outcome, trace } from '../case.testing';
import { followItem } from '../setup';

describe('actions', () => {
  test.each([
    [
      '{source_labels: [a, b], regex: "(.);(?P<n>.)", target_label: c, replacement: "${n}$1"}',
      { a: '1', b: '2' },
      { a: '1', b: '2', c: '21' },
      'c is set to "21".',
    ],
    [
      '{source_labels: [a], regex: b, target_label: c}',
      { a: 'abc' },
      { a: 'abc' },
      'a is "abc", which the regex does not match, so nothing changes.',
    ],
    ['{source_labels: [none], target_label: a}', { a: '1' }, {}, 'none is not set, so a is removed.'],
    [
      '{source_labels: [a], target_label: a, replacement: $1x}',
      { a: '1' },
      {},
      'The replacement is empty, so a is removed.',
    ],
    [
      '{source_labels: [a], target_label: $2}',
      { a: '1' },
      { a: '1' },
      'The target label comes out as "", which is not a valid name, so nothing changes.',
    ],
    [
      '{source_labels: [constructor, a.b], target_label: größe}',
      { 'a.b': '1' },
      { 'a.b': '1', größe: ';1' },
      'größe is set to ";1".',
    ],
    [
      '{action: keep, source_labels: [a], regex: true}',
      {},
      'dropped by rule 1',
      'a is not set, which the regex does not match, so the label set is dropped.',
    ],
    [
      '{action: keep, source_labels: [a, b], regex: (x|y);z}',
      { a: 'x', b: 'w' },
      'dropped by rule 1',
      'b is "w", where the regex needs z, so the label set is dropped.',
    ],
    [
      '{action: keep, source_labels: [a, b], regex: x;y|z}',
      { a: 'x', b: 'z' },
      'dropped by rule 1',
      'The joined value is "x;z", which the regex does not match, so the label set is dropped.',
    ],
    [
      '{action: drop, regex: a}',
      { a: 'a' },
      { a: 'a' },
      'With no source labels the value is empty, which the regex does not match, so the label set is kept.',
    ],
    [
      '{action: keepequal, source_labels: [a], target_label: b}',
      { a: '1' },
      'dropped by rule 1',
      'a is "1" and b is not set: they differ, so the label set is dropped.',
    ],
    [
      '{action: dropequal, source_labels: [a], target_label: b}',
      { a: '1', b: '1' },
      'dropped by rule 1',
      'a is "1" and b is "1": they are equal, so the label set is dropped.',
    ],
    // The MD5 sum of "abc" is 900150983cd24fb0d6963f7d28e17f72.
    [
      '{action: hashmod, source_labels: [a], modulus: 256, target_label: a}',
      { a: 'abc' },
      { a: String(0x72) },
      `The value hashes to ${0xd6963f7d28e17f72n}; modulo 256, a becomes "114".`,
    ],
    [
      '{action: uppercase, source_labels: [a], target_label: a}',
      { a: 'ßéᾳ' },
      { a: 'ßÉᾼ' },
      'a is "ßéᾳ", so a becomes "ßÉᾼ".',
    ],
    [
      '{action: lowercase, source_labels: [a], target_label: a}',
      { a: 'İΟΣ' },
      { a: 'iοσ' },
      'a is "İΟΣ", so a becomes "iοσ".',
    ],
    [
      '{action: labelmap, regex: x(.+)}',
      { xa: '1', xxa: '2' },
      { a: '1', xa: '2', xxa: '2' },
      '2 label names match; their values are copied to a and xa.',
    ],
    [
      '{action: labeldrop, regex: a}',
      { a: '1', ab: '2' },
      { ab: '2' },
      '1 label name matches, so a is removed.',
    ],
    [
      '{action: labelkeep, regex: a.*}',
      { a: '1' },
      { a: '1' },
      'Every label name matches, so nothing is removed.',
    ],
  ])('%s', (rule, labels, expected, sentence) => {
    expect(outcome(`- ${rule}`, labels)).toEqual(expected);
    expect(plainText(trace(`- ${rule}`, labels).steps[0].sentence)).toBe(sentence);
  });
});

test('a step keeps the joined value, the groups and the changes', () => {
  const [step] = trace(
    '- {source_labels: [a, b], regex: "(x)?(?P<n>.);.*", target_label: a, replacement: $n$n}',
    { a: '1' },
  ).steps;
  expect(step.matching).toMatchObject({
    value: '1;',
    sources: [
      ['a', '1'],
      ['b', ''],
    ],
  });
  expect(step.matching.matches[0].captures).toEqual([
    { reference: '$1', text: undefined, span: undefined },
    { reference: '${n}', text: '1', span: [0, 1] },
  ]);
  expect(step.changes).toEqual([{ name: 'a', before: '1', after: '11' }]);
});

const outline = ({ steps }) => steps.map((step) => `${step.title ?? step.index + 1} ${step.effect}`);

test('a target goes through the implicit steps, around rules that are on or off', () => {
  const text =
    'job_name: j\nparams: {m: [a, b]}\nrelabel_configs: [{target_label: __param_m, replacement: x y}, {action: drop}]';
  const traced = trace(text, { __address__: 'h:1', __meta_a: 'b' }, { off: [{ stage: 'target', index: 1 }] });
  expect(outline(traced)).toEqual([
    'Defaults changed',
    '1 changed',
    '2 skipped',
    'Instance changed',
    'Scrape URL none',
    'Internal labels changed',
  ]);
  expect(traced.steps[4].url).toBe('http://h:1/metrics?m=x+y&m=b');
  expect(traced.outcome.labels).toEqual(['instance', 'h:1', 'job', 'j']);
});

test('a run ends at a drop, or at a rule that Prometheus would refuse', () => {
  expect(outline(trace('[{action: keep}, {action: drop}, {action: keep}]', {}))).toEqual([
    '1 passed',
    '2 stopped',
    '3 skipped',
  ]);
  expect(outcome('[{action: keep}, {action: nope}]', {})).toBe('blocked by rule 2');
});

test.each([
  [{ a: 'b' }, 'It has no __address__ label.'],
  [{ __address__: 'http://a' }, '__address__ is "http://a", but must be a host and port, with no slash.'],
  [
    { __address__: 'a', __scrape_interval__: '0s' },
    '__scrape_interval__ is "0s", but must be a duration above zero.',
  ],
  [
    { __address__: 'a', __scrape_native_histograms__: 'yes' },
    '__scrape_native_histograms__ is "yes", but must be true or false.',
  ],
])('a target with %j cannot be scraped', (labels, reason) => {
  expect(plainText(trace('job_name: j', labels).outcome.reason)).toBe(reason);
});

describe('series', () => {
  const series = { __name__: 'm', job: 'own', exported_job: 'older' };
  const scraped = { stage: 'metric', target: { job: 'j', instance: 'i' } };

  test('give way to the labels of their target, unless those are honoured', () => {
    expect(outcome('job_name: j', series, scraped)).toEqual({
      ...series,
      job: 'j',
      instance: 'i',
      exported_exported_job: 'own',
    });
    expect(outcome('{job_name: j, honor_labels: true}', series, scraped)).toEqual({
      ...series,
      instance: 'i',
    });
  });

  test('fail the scrape without a name, but are dropped with no labels at all', () => {
    expect(outcome('- {action: labelkeep, regex: job}', series, scraped)).toBe('rejected');
    expect(outcome('- {action: labelkeep, regex: none}', series, scraped)).toBe('dropped by rule 1');
  });

  test('get external labels before the write rules', () => {
    const text =
      'global: {external_labels: {job: x, dc: eu}}\nremote_write: [{write_relabel_configs: [{source_labels: [dc], target_label: copy}]}]';
    expect(outcome(text, series, { stage: 'write' })).toEqual({ ...series, dc: 'eu', copy: 'eu' });
  });
});

test('a rule is followed through edits', () => {
  expect(followItem(1, ['a', 'b'], ['new', 'a', 'b'])).toBe(2);
  expect(followItem(1, ['a', 'b'], ['a', 'edited'])).toBe(1);
  expect(followItem(1, ['a', 'b'], ['x', 'y'])).toBeUndefined();
  expect(followItem(1, ['a', 'b', 'c'], ['a', 'c'])).toBeUndefined();
});

test("metric rules pass over Prometheus's own series in its storage, but not ones that are typed or exposed", () => {
  const up = { __name__: 'up', instance: 'a', job: 'b' };
  const stored = trace('- action: drop', up, { stage: 'metric', series: 'stored' });
  expect(stored.steps.map(({ sentence }) => plainText(sentence))).toEqual([
    'Prometheus writes up itself, and does not run metric rules on it.',
    'Not reached.',
  ]);
  expect(stored.outcome.kind).toBe('kept');
  expect([
    outcome('- action: drop', up, { stage: 'metric', series: 'exposed' }),
    outcome('- action: drop', up, { stage: 'metric', series: 'stored', target: { job: 'federate' } }),
    outcome('- action: drop', { __name__: 'up' }, { stage: 'metric', series: 'stored' }),
    outcome('- action: drop', up, { stage: 'write', series: 'stored' }),
  ]).toEqual(Array(4).fill('dropped by rule 1'));
});
