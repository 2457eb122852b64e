import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { histogramBuckets } from '../histogram/buckets';
import { sameHistogram } from '../histogram/equality';
import { CUSTOM_BUCKETS_SCHEMA, EMPTY_HISTOGRAM } from '../histogram/histogram';
import { formatFloat } from '../text/numbers';
import { decodeExemplars, decodeMetadata, decodeSeries } from './decode-lists';
import { decodeResult, toRangeResult } from './decode-result';
import { readEnvelope } from './envelope';

/** Each bucket is `[rule, lower, upper]`, with a count of 1. */
const json = (...buckets) => ({
  count: String(buckets.length),
  sum: '1',
  buckets: buckets.map(([rule, lower, upper]) => [rule, String(lower), String(upper), '1']),
});

const matrix = (...series) =>
  decodeResult({
    resultType: 'matrix',
    result: series.map((samples, i) => ({
      metric: { __name__: 'h', i: String(i) },
      histograms: samples.map((histogram, time) => [time, histogram]),
    })),
  });

const histogramsOf = (...samples) => matrix(samples).result.series[0].histograms;

describe('results', () => {
  it('reads special values, and labels with any name', () => {
    const result = ['NaN', '+Inf', '-0', '1e-7'].map((value) => ({
      metric: JSON.parse('{"constructor":"\\"\\n","__proto__":"<b>","empty":""}'),
      value: [1435781451.781, value],
    }));
    const labels = ['__proto__', '<b>', 'constructor', '"\n'];
    expect(decodeResult({ resultType: 'vector', result }).result).toEqual({
      type: 'vector',
      time: 1435781451781,
      samples: [NaN, Infinity, -0, 1e-7].map((value) => ({ labels, value })),
    });
  });

  it('reads scalars and strings', () => {
    expect(decodeResult({ resultType: 'scalar', result: [1, '2'] }).result.value).toBe(2);
    expect(decodeResult({ resultType: 'string', result: [1, '2'] }).result.value).toBe('2');
  });

  it('merges floats and histograms in time order', () => {
    const series = {
      values: [
        [1, '5'],
        [3, '7'],
      ],
      histograms: [[2, json([0, 1, 3])]],
    };
    const [{ times, values, histograms }] = decodeResult({ resultType: 'matrix', result: [series] }).result
      .series;
    expect([...times]).toEqual([1000, 2000, 3000]);
    expect([values[0], histograms[1].count, values[2], histograms[0]]).toEqual([5, 1, 7, undefined]);
  });

  it.each([
    [{ resultType: 'streams' }, 'a "resultType" of vector, matrix, scalar or string, found "streams"'],
    [{ resultType: 'vector', result: [{ value: [1, ''] }] }, 'expected a number, found ""'],
    [{ resultType: 'vector', result: [{ metric: {} }] }, 'one "value" or "histogram"'],
    [{ resultType: 'matrix', result: [{ values: [['x', '1']] }] }, 'a time in Unix seconds'],
    [{ resultType: 'vector', result: [{ histogram: [1, json([0, 2, 4], [0, 1, 2])] }] }, 'ascending order'],
    [{ resultType: 'vector', result: [{ histogram: [1, json([1, 1, 3])] }] }, 'exponential or custom'],
  ])('names what is wrong with %j', (data, message) => expect(() => decodeResult(data)).toThrow(message));
});

describe('histograms', () => {
  const side = fc
    .uniqueArray(fc.integer({ min: -40, max: 40 }), { maxLength: 6 })
    .map((indexes) => ({ indexes: indexes.sort((a, b) => a - b), counts: indexes.map((_, i) => i + 1) }));

  it('recovers any exponential histogram from its bounds', () => {
    const schemas = fc.integer({ min: -4, max: 8 });
    fc.assert(
      fc.property(schemas, side, side, (schema, positive, negative) => {
        fc.pre(positive.indexes.length + negative.indexes.length > 0);
        const original = {
          ...EMPTY_HISTOGRAM,
          schema,
          positive,
          negative,
          zeroThreshold: 1e-300,
          zeroCount: 2,
        };
        const buckets = histogramBuckets(original).map((bucket) => [
          bucket.lowerIncluded ? (bucket.upperIncluded ? 3 : 1) : 0,
          ...[bucket.lower, bucket.upper, bucket.count].map(formatFloat),
        ]);
        expect(sameHistogram(histogramsOf({ count: '0', sum: '0', buckets })[0], original)).toBe(true);
      }),
    );
  });

  it('finds a zero threshold that cuts into a bucket, and the overflow bucket', () => {
    const [cut] = histogramsOf(json([1, -0.5, -0.3], [0, 0.3, 0.5], [0, 0.5, 1]));
    expect(cut).toMatchObject({ schema: 0, zeroThreshold: 0.3, positive: { indexes: [-1, 0] } });
    const [huge] = histogramsOf(json([3, 0, 0], [0, 1, 2], [0, Number.MAX_VALUE, '+Inf']));
    expect(huge).toMatchObject({ schema: 0, positive: { indexes: [1, 1025] } });
  });

  it('gives custom buckets one layout across samples and series, unless they contradict it', () => {
    const { result, annotations } = matrix(
      [json([3, '-Inf', 0.1]), json([0, 0.5, 1])],
      [json(), json([0, 5, '+Inf']), json([0, 0.7, 3])],
    );
    const all = result.series.flatMap(({ histograms }) => histograms);
    const shared = [0.1, 0.5, 1, 5];
    expect(all.map(({ customValues }) => customValues)).toEqual([shared, shared, shared, shared, [0.7, 3]]);
    expect(all.map(({ positive }) => positive.indexes)).toEqual([[0], [2], [], [4], [1]]);
    expect(annotations).toEqual([]);
  });

  it('warns when bounds fit both kinds, unless another sample settles it', () => {
    const both = json([0, 1, 2], [0, 2, 4]);
    expect(matrix([both]).annotations[0].message).toMatch(/h\{i="0"\} fit both.*read as exponential/);
    expect(matrix([json([0, 0.1, 0.25])]).annotations[0].message).toMatch(/read as custom/);
    expect(matrix([both, json([3, '-Inf', 1])]).annotations).toEqual([]);
    expect(histogramsOf(both, json([3, '-Inf', 1]))[0].schema).toBe(CUSTOM_BUCKETS_SCHEMA);
    expect(histogramsOf(both, json([3, -0.5, 0.5]))[0].schema).toBe(0);
  });

  it('gives an empty histogram the schema of its neighbours', () => {
    const histograms = histogramsOf(json(), json([3, 0, 0], [0, 1, 1.414213562373095]));
    expect(histograms.map(({ schema }) => schema)).toEqual([1, 1]);
  });
});

describe('the envelope', () => {
  it('turns byte columns into spans', () => {
    const query = 'a\n+ b{x="é😀"} + rate(gauge[1m])';
    const reply = { status: 'success', infos: ['PromQL info: not a counter (2:24)'], warnings: ['down'] };
    const [warning, info] = readEnvelope(reply, query).annotations;
    expect(warning).toEqual({ level: 'warning', message: 'down' });
    expect([info.message, query.slice(info.span.from, info.span.to)]).toEqual(['not a counter', 'gauge']);
  });

  it('places a parse error', () => {
    const error = 'invalid parameter "query": 1:4: parse error: unexpected identifier "up"';
    expect(readEnvelope({ status: 'error', errorType: 'bad_data', error }, 'up up')).toEqual({
      ok: false,
      errorType: 'bad_data',
      message: 'unexpected identifier "up"',
      span: { from: 3, to: 5 },
    });
  });

  it('reports a partial result, and knows other JSON', () => {
    expect(readEnvelope({ status: 'success', isPartial: true }).annotations[0].message).toMatch(/partial/);
    expect(readEnvelope({ message: 'Unauthorized' })).toBeUndefined();
  });
});

describe('steps', () => {
  const grid = { start: 1500, end: 4500, step: 1000 };
  const sampled = (...times) => [
    { labels: [], times: Float64Array.from(times), values: Float64Array.from(times) },
  ];

  it('keeps gaps', () => {
    const { series } = toRangeResult(sampled(1500, 3499), grid);
    expect([[...series[0].present], [...series[0].values]]).toEqual([
      [1, 0, 1, 0],
      [1500, 0, 3499, 0],
    ]);
  });

  it('follows a server that moved the steps, and refuses samples between them', () => {
    const moved = toRangeResult(sampled(2000, 4000, 5000), grid);
    expect(moved.grid).toEqual({ start: 1000, end: 4000, step: 1000 });
    expect([...moved.series[0].values]).toEqual([0, 2000, 0, 4000]);
    expect(() => toRangeResult(sampled(1500, 2000), grid)).toThrow('between two steps');
  });
});

it('reads lists', () => {
  expect(decodeSeries([{ b: '2', a: '1' }])).toEqual([['a', '1', 'b', '2']]);
  expect(decodeSeries(null)).toEqual([]);
  const metadata = JSON.parse('{"__proto__":[{"type":"untyped"},{"type":"counter","help":"h"}]}');
  expect([...decodeMetadata(metadata)]).toEqual([['__proto__', { type: 'counter', help: 'h', unit: '' }]]);
  expect(
    decodeExemplars([
      { seriesLabels: { a: '1' }, exemplars: [{ labels: { t: 'x' }, value: '6', timestamp: 1.5 }] },
    ]),
  ).toEqual([{ labels: ['a', '1'], exemplars: [{ labels: ['t', 'x'], value: 6, time: 1500 }] }]);
});
