import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatLabels, labelsFrom } from '../../model/labels/labels';
import { readConfig } from '../config/read-config';
import { groupByJob } from './input';
import { formatInputs, readInputs } from './read-inputs';

function read(text) {
  const { items, error } = readInputs(text);
  return error?.message ?? items.map(({ labels }) => formatLabels(labels)).join(' ');
}

test.each([
  ['', ''],
  ['{a="b", c=\'d\',}', '{a="b", c="d"}'],
  ['{a="b: c"} {a=""}', '{a="b: c"} {}'],
  ['{"http.requests", "a.b"="x\\"\\n"}', '{__name__="http.requests", "a.b"="x\\"\\n"}'],
  [
    '# HELP up Is it: yes\r\nup{a="}"} 1 17 # {id="x"} 1\r\nup 0\r\njob:x:sum NaN',
    '{__name__="up", a="}"} {__name__="up"} {__name__="job:x:sum"}',
  ],
  ['{"a":"b","port":9100,"__proto__":"x"}', '{__proto__="x", a="b", port="9100"}'],
  ['{"status": "success", "data": "x", "targets": "y"}', '{data="x", status="success", targets="y"}'],
  ['[{"a": "1"}, {"a": "2"}]', '{a="1"} {a="2"}'],
  ['version: 1.10\nscrape: true\nnone:', '{scrape="true", version="1.10"}'],
  ['{a: b}', '{a="b"}'],
  ['- targets: [a:1, b:2]\n  labels: {x: y}', '{__address__="a:1", x="y"} {__address__="b:2", x="y"}'],
  ['{"status":"success","data":[{"__name__":"up"}]}', '{__name__="up"}'],
  [
    'Discovered labels\n__address__="a:1"\njob="x"\n\n__address__="b:1"',
    '{__address__="a:1", job="x"} {__address__="b:1"}',
  ],
  ['__address__="a:1"job="x"', '{__address__="a:1", job="x"}'],
  ['a=b c=d:1', '{a="b", c="d:1"}'],
  ['note="{"a":"b"}"\npath="C:\\logs"', '{note="{\\"a\\":\\"b\\"}", path="C:\\\\logs"}'],
  [
    '__address__="a:1"\njob="x"\nshow relabeling\ninstance="a:1"\njob="x"\n__address__="b:1"\njob="x"\ndropped due to relabeling rules',
    '{__address__="a:1", job="x"} {__address__="b:1", job="x"}',
  ],
  ['{a=~"b"}', 'Expected name="value" or }, but found "a=~\\"b\\"}".'],
  ['{a="b"', 'Expected name="value" or }, but the text ends.'],
  ['a="1"\na="2"', 'The label "a" is given twice. A blank line starts another set of labels.'],
  ['{"a": {"b": "c"}}', 'The value of "a" must be text.'],
  ['[1]', 'Expected a mapping of label names to values.'],
  ['{"status":"error","errorType":"x","error":"No."}', 'This reply is an error: No.'],
])('%j', (text, expected) => {
  expect(read(text)).toBe(expected);
});

test('any labels read back from their text', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.string({ minLength: 1 }),
    fc.constantFrom('__name__', 'dropped', 'a: b', 'a:'),
  );
  const labels = fc.array(fc.tuple(text, text), { maxLength: 4 }).map(labelsFrom);
  fc.assert(
    fc.property(fc.array(labels, { maxLength: 3 }), (sets) => {
      expect(readInputs(formatInputs(sets)).items.map((item) => item.labels)).toEqual(sets);
    }),
    { numRuns: 2000 },
  );
});

test('any text gives labels or an error', () => {
  const pieces = fc.constantFrom(
    '{',
    '}',
    '"',
    "'",
    'a',
    '=',
    ',',
    ':',
    ' ',
    '\n',
    '- ',
    '[',
    ']',
    '\\',
    '#',
    '? ',
    '*a',
    '&a ',
    '|',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 14 }), (text) => {
      for (const {
        place: { span },
      } of [readInputs(text).error ?? [], readConfig(text).errors].flat()) {
        expect(0 <= span.from && span.from <= span.to && span.to <= text.length).toBe(true);
      }
    }),
    { numRuns: 3000 },
  );
});

const target = (address, job, more = {}) => ({ discoveredLabels: { __address__: address, job }, ...more });

test('counts the dropped targets that a server did not list', () => {
  const reply = {
    activeTargets: [],
    droppedTargets: [target('a', 'x', { scrapePool: 'x' })],
    droppedTargetCounts: { x: 5 },
  };
  expect(readInputs(JSON.stringify(reply)).unlisted).toEqual(new Map([['x', 4]]));
});

test('finds the job of a dropped target on a server that does not name it', () => {
  const { jobs } = readConfig(
    '- job_name: x\n- job_name: y\n  static_configs: [{targets: [b], labels: {job: x}}]',
  );
  const { items } = readInputs(
    JSON.stringify({ droppedTargets: [target('a', 'x'), target('b', 'x'), target('c', 'other')] }),
  );
  expect(groupByJob(items, jobs)).toEqual({
    byJob: new Map([
      ['x', [items[0]]],
      ['y', [items[1]]],
    ]),
    strays: [items[2]],
  });
});
