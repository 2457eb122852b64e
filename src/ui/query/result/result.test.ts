import { describe, expect, it } from 'vitest';
import { EMPTY_HISTOGRAM } from '../../../model/histogram/histogram';
import { labelColumns, layOut } from '../table/layout';
import { nextSort, sortedOrder } from '../table/sorting';
import { resultToCsv } from './export';
import { seriesFilter, seriesOf } from './series';

const vector = (...samples) => ({ type: 'vector', time: 1_000, samples });
const csv = (result) => [...resultToCsv({ result, annotations: [] })].join('');

describe('CSV', () => {
  it('keeps text as text and numbers exact', () => {
    const result = vector(
      { labels: ['__proto__', '=1+1', 'value', 'a,"b"\n'], value: -0.1 - 0.2 },
      { labels: ['=name', '@x'], value: NaN },
    );
    expect(csv(result)).toBe(
      `'=name,__proto__,value (label),time,value\n` +
        `,'=1+1,"a,""b""\n",1970-01-01T00:00:01Z,-0.30000000000000004\n` +
        `'@x,,,1970-01-01T00:00:01Z,NaN\n`,
    );
  });

  it('has a row a sample, and none for a gap', () => {
    const series = [
      { labels: ['a', 'b'], present: Uint8Array.of(1, 0, 1), values: Float64Array.of(1, 9, 3) },
    ];
    expect(csv({ type: 'range', grid: { start: 0, end: 2_000, step: 1_000 }, series })).toBe(
      'a,time,value\nb,1970-01-01T00:00:00Z,1\nb,1970-01-01T00:00:02Z,3\n',
    );
  });

  it('gives a histogram its count, sum and buckets, and no value', () => {
    const histogram = { ...EMPTY_HISTOGRAM, count: 5, sum: 9, positive: { indexes: [1, 2], counts: [3, 2] } };
    expect(csv(vector({ labels: [], value: 0, histogram }))).toBe(
      'time,value,count,sum,buckets\n1970-01-01T00:00:01Z,,5,9,"(1,2]:3 (2,4]:2"\n',
    );
  });

  it('keeps a string result as text', () => {
    expect(csv({ type: 'string', time: 0, value: '=A1' })).toBe(`time,value\n1970-01-01T00:00:00Z,'=A1\n`);
  });
});

describe('the table', () => {
  const result = vector(
    { labels: ['le', '+Inf', 'pod', 'p-10'], value: NaN },
    { labels: ['le', '0.25', 'pod', 'p-2'], value: Infinity },
    { labels: ['le', '10', 'pod', 'p-1'], value: -1 },
    { labels: ['le', '0.5'], value: Infinity },
  );

  it.each([
    ['', [0, 1, 2, 3]],
    ['value', [2, 1, 3, 0]],
    ['-value', [1, 3, 2, 0]],
    ['label:le', [1, 3, 2, 0]],
    ['-label:pod', [0, 1, 2, 3]],
    ['label:pod', [3, 2, 1, 0]],
    ['nonsense', [0, 1, 2, 3]],
  ])('sorts by %j', (sort, order) => expect(sortedOrder(result, seriesOf(result), sort)).toEqual(order));

  it('sorts one way, the other, then not at all', () => {
    const sorts = ['label:a', '-value', 'value', ''].map((sort) => nextSort(sort, 'value'));
    expect(sorts).toEqual(['-value', 'value', '', '-value']);
  });

  it('shows every label, in as many columns as there is room for', () => {
    const series = [
      { labels: ['Z', 'a', '__name__', 'a_metric_with_a_long_name', 'constructor', 'same', 'rare', 'x'] },
      { labels: ['Z', 'b', '__name__', 'a_metric_with_a_long_name', 'constructor', 'same'] },
    ];
    const inRoom = (room, rows = series) => {
      const { columns, shared } = layOut(labelColumns(rows), room);
      return [columns.map(({ title }) => title), shared];
    };
    expect(inRoom(800)).toEqual([['Metric', 'Z', 'constructor', 'rare'], []]);
    expect(inRoom(200)).toEqual([
      ['Z', 'rare'],
      ['__name__', 'a_metric_with_a_long_name', 'constructor', 'same'],
    ]);
    expect(inRoom(50)).toEqual([['Series'], []]);
    expect(inRoom(200, series.slice(1))).toEqual([['Series'], []]);
    expect(inRoom(800, [{ labels: [] }])).toEqual([['Series'], []]);
  });
});

it.each([
  ['', true],
  ['API up', true],
  ['job=api', true],
  ['job="api"', true],
  ['api db', false],
  ['-api', false],
  ['up -db', true],
  ['.*', false],
])('the filter %j on up{job="api"}: %s', (filter, passes) => {
  expect(seriesFilter(filter)(['__name__', 'up', 'job', 'api'])).toBe(passes);
});
