import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isHistogramResult } from '../detect';
import {
  cells,
  classic,
  histogram,
  native,
  observed,
  rangeOf,
  histogramsOf,
  vmrange,
} from '../distribution.testing';
import { increaseBetween, sumDistributions } from './arithmetic';
import {
  INVALID_BOUND,
  INVALID_COUNT,
  MISSING_INF,
  MIXED_LAYOUTS,
  NAN_OBSERVATIONS,
  NON_MONOTONIC,
} from './diagnostics';
import { bucketsOf } from './distribution';

const Inf = Infinity;

async function columnsOf(...rows) {
  const [histogram] = await histogramsOf(rangeOf(...rows));
  return histogram.samples.map(({ distribution }) => distribution);
}

describe('le buckets', () => {
  test('sort as numbers, however they are written and ordered', async () => {
    const [column] = await columnsOf(
      [{ le: '+Inf' }, [10]],
      [{ le: '00400.0' }, [9]],
      [{ le: '5e-05' }, [1]],
      [{ le: '50' }, [4]],
    );
    expect(cells(column)).toEqual([
      [-Inf, 5e-5, 1],
      [5e-5, 50, 3],
      [50, 400, 5],
      [400, Inf, 1],
    ]);
    expect(column.diagnostics).toEqual([]);
  });

  test('1 and 1.0 are one bound', async () => {
    const columns = await columnsOf(
      [{ le: '1' }, [2, 1, null]],
      [{ le: '1.0' }, [null, 2, 4]],
      [{ le: '+Inf' }, [5, 5, 5]],
    );
    expect(columns.map((column) => [...column.counts])).toEqual([
      [2, 3],
      [3, 2],
      [4, 1],
    ]);
  });

  test('a missing +Inf is pointed out, as is a bound that is no number', async () => {
    const [column] = await columnsOf([{ le: '1' }, [2]], [{ le: '2' }, [3]], [{ le: 'many' }, [9]]);
    expect(cells(column)).toEqual([
      [-Inf, 1, 2],
      [1, 2, 1],
    ]);
    expect(column.diagnostics).toEqual([MISSING_INF, INVALID_BOUND]);
  });

  test('each column keeps its own edges', async () => {
    const columns = await columnsOf(
      [{ le: '1' }, [1, 1]],
      [{ le: '2' }, [null, 3]],
      [{ le: '4' }, [7, 7]],
      [{ le: '+Inf' }, [7, 7]],
    );
    expect(columns.map(cells)).toEqual([
      [
        [-Inf, 1, 1],
        [1, 4, 6],
      ],
      [
        [-Inf, 1, 1],
        [1, 2, 2],
        [2, 4, 4],
      ],
    ]);
  });

  test('a gap stays a gap', async () => {
    const [{ samples }] = await histogramsOf(rangeOf([{ le: '+Inf' }, [1, null, null, 0]]));
    expect(samples.map(({ time }) => time)).toEqual([15_000, 60_000]);
  });

  test('a bound that only some of the summed series have is left out', async () => {
    const sums = rangeOf(
      [{ le: '1' }, [100]],
      [{ le: '2' }, [5]],
      [{ le: '4' }, [120]],
      [{ le: '+Inf' }, [120]],
    );
    const counts = rangeOf([{ le: '1' }, [8]], [{ le: '2' }, [4]], [{ le: '4' }, [8]], [{ le: '+Inf' }, [8]]);
    const [{ samples }] = await histogramsOf(sums, counts);
    expect(cells(samples[0].distribution)).toEqual([
      [-Inf, 1, 100],
      [1, 4, 20],
    ]);
    expect(samples[0].distribution.diagnostics).toEqual([MIXED_LAYOUTS]);
  });

  test.each([
    ['rounding', [0.1 + 0.2, 0.3, 0.3 + 1e-16], [0.3, 0, 0], []],
    ['a count that falls', [10, 8, 12], [10, 0, 2], [NON_MONOTONIC]],
    ['a count above the whole', [5, 12, 9], [5, 4, 0], [NON_MONOTONIC]],
    ['NaN', [2, NaN, 5], [2, 0, 3], [INVALID_COUNT]],
    ['a negative count', [-2, 1, 5], [0, 1, 4], [INVALID_COUNT]],
    ['all zero', [0, 0, 0], [0, 0, 0], []],
  ])('no cell is negative after %s', (_, [a, b, c], counts, diagnostics) => {
    const distribution = classic([1, a], [2, b], [Inf, c]);
    expect([...distribution.counts]).toEqual(counts.map((count) => (count ? expect.closeTo(count, 12) : 0)));
    expect(distribution.total).toBeCloseTo(c, 12);
    expect(distribution.diagnostics).toEqual(diagnostics);
  });
});

describe('native buckets', () => {
  test('zero and negative buckets are cells', () => {
    const distribution = native({
      zeroThreshold: 0.001,
      zeroCount: 80,
      positive: { 1: 15 },
      negative: { 2: 5 },
    });
    expect(cells(distribution)).toEqual([
      [-4, -2, 5],
      [-0.001, 0.001, 80],
      [1, 2, 15],
    ]);
  });

  test('custom buckets include the empty and open-ended ones', () => {
    const distribution = native({ schema: -53, customValues: [1, 2], positive: { 0: 3, 2: 4 } });
    expect(bucketsOf(distribution).map(Object.values)).toEqual([
      [-Inf, 1, 3],
      [1, 2, 0],
      [2, Inf, 4],
    ]);
  });

  test('a schema change gives one cell and then two', async () => {
    const columns = await columnsOf([
      {},
      [histogram({ schema: -1, positive: { 1: 6 } }), histogram({ positive: { 1: 2, 2: 4 } })],
    ]);
    expect(columns.map(cells)).toEqual([
      [[1, 4, 6]],
      [
        [1, 2, 2],
        [2, 4, 4],
      ],
    ]);
  });

  test('negative counts and NaN observations are pointed out', () => {
    expect(native({ positive: { 1: -3, 2: 5 } })).toMatchObject({ total: 5, diagnostics: [INVALID_COUNT] });
    expect(native({ positive: { 1: -1e-17, 2: 5 } })).toMatchObject({ total: 5, diagnostics: [] });
    expect(native({ positive: { 1: 3 }, count: 5, sum: NaN })).toMatchObject({
      total: 3,
      diagnostics: [NAN_OBSERVATIONS],
    });
  });
});

test('vmrange buckets are not cumulative', async () => {
  const [column] = await columnsOf(
    [{ vmrange: '1.000e+18...+Inf' }, [1]],
    [{ vmrange: '4.084e+02...4.642e+02' }, [5]],
    [{ vmrange: '0...1.000e-09' }, [2]],
    [{ vmrange: '-2.000e+00...-1.000e+00' }, [3]],
    [{ vmrange: '3...2' }, [3]],
  );
  expect(cells(column)).toEqual([
    [-2, -1, 3],
    [0, 1e-9, 2],
    [408.4, 464.2, 5],
    [1e18, Inf, 1],
  ]);
  expect(column.diagnostics).toEqual([INVALID_BOUND]);
});

test('only results with buckets are histograms', () => {
  expect(isHistogramResult(rangeOf([{ le: '+Inf' }, [1]]))).toBe(true);
  expect(isHistogramResult(rangeOf([{ vmrange: '1...2' }, [1]]))).toBe(true);
  expect(isHistogramResult(rangeOf([{}, [histogram({})]]))).toBe(true);
  expect(isHistogramResult(rangeOf([{ le: 'mans', quantile: '0.5' }, [1]]))).toBe(false);
  expect(isHistogramResult({ type: 'scalar', time: 0, value: 1 })).toBe(false);
});

describe('sums', () => {
  test('of different layouts use the bounds at which they are exact', () => {
    const sum = sumDistributions([
      classic([1, 100], [4, 110], [Inf, 110]),
      classic([1, 0], [2, 5], [4, 10], [8, 11], [Inf, 11]),
    ]);
    expect(cells(sum)).toEqual([
      [-Inf, 1, 100],
      [1, 4, 20],
      [4, 8, 1],
    ]);
    expect(sum.diagnostics).toEqual([MIXED_LAYOUTS]);
  });

  test('of different schemas are at the coarser one', () => {
    const sum = sumDistributions([
      native({ schema: -1, positive: { 1: 6 } }),
      native({ positive: { 1: 2, 2: 4 } }),
    ]);
    expect(cells(sum)).toEqual([[1, 4, 12]]);
  });

  test('of any kinds put every observation in a cell that holds its value', () => {
    fc.assert(
      fc.property(fc.array(observed, { minLength: 1, maxLength: 4 }), (parts) => {
        const values = parts.flatMap((part) => part.values).sort((a, b) => a - b);
        const buckets = bucketsOf(sumDistributions(parts.map((part) => part.distribution)));
        buckets
          .slice(1)
          .forEach((bucket, i) => expect(bucket.lower).toBeGreaterThanOrEqual(buckets[i].upper));
        const holders = buckets.flatMap((bucket) => Array(bucket.count).fill(bucket));
        expect(holders).toHaveLength(values.length);
        expect(values.filter((value, i) => value < holders[i].lower || value > holders[i].upper)).toEqual([]);
      }),
      { numRuns: 300 },
    );
  });
});

test.each([
  [
    'classic',
    classic([1, 2], [Inf, 5]),
    classic([1, 3], [Inf, 9]),
    [
      [-Inf, 1, 1],
      [1, Inf, 3],
    ],
  ],
  ['classic, restarted', classic([1, 4], [Inf, 5]), classic([1, 3], [Inf, 9]), undefined],
  ['classic, scraped mid-update', classic([1, 2], [Inf, 9]), classic([1, 4], [Inf, 10]), [[-Inf, 1, 1]]],
  [
    'classic, a bound added',
    classic([1, 1], [4, 5], [Inf, 5]),
    classic([1, 1], [2, 4], [4, 8], [Inf, 8]),
    [[1, 4, 3]],
  ],
  [
    'native',
    native({ positive: { 1: 2 } }),
    native({ positive: { 1: 3, 2: 4 } }),
    [
      [1, 2, 1],
      [2, 4, 4],
    ],
  ],
  ['native, restarted', native({ positive: { 1: 2 } }), native({ positive: { 2: 4 } }), undefined],
  [
    'native, made coarser',
    native({ positive: { 1: 2 } }),
    native({ schema: -1, positive: { 1: 5 } }),
    [[1, 4, 3]],
  ],
  [
    'vmrange, a new bucket',
    vmrange([2, 3, 4]),
    vmrange([1, 2, 1], [2, 3, 6]),
    [
      [1, 2, 1],
      [2, 3, 2],
    ],
  ],
  ['vmrange, restarted', vmrange([2, 3, 4]), vmrange([1, 2, 9]), undefined],
])('the increase between two samples: %s', (_, before, after, expected) => {
  const increase = increaseBetween(before, after);
  expect(increase && cells(increase)).toEqual(expected);
});
