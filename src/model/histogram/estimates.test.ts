import fc from 'fast-check';
import { expect, it } from 'vitest';
import { classicBuckets } from './classic';
import { classicFraction, nativeFraction } from './fraction';
import { EMPTY_HISTOGRAM } from './histogram';
import { classicQuantile, nativeQuantile } from './quantile';

const classic = (counts) => classicBuckets(Object.entries(counts).map(([le, count]) => [Number(le), count]));
const buckets = classic({ Infinity: 100, 2: 90, 1: 40, '1.0': 10 });

it('shows the bucket, the rank and the share behind a classic quantile', () => {
  expect(classicQuantile(0.6, buckets)).toMatchObject({
    value: 1.25,
    method: 'linear',
    rank: 60,
    bucket: { lower: 1, upper: 2, count: 40, below: 50 },
    share: 0.25,
  });
  expect(classicQuantile(0.99, buckets)).toMatchObject({ value: 2, method: 'lower-bound' });
});

it.each([
  ['invalid-quantile', -1, buckets, -Infinity],
  ['no-infinite-bucket', 0.5, classic({ 1: 1, 2: 2 }), NaN],
  ['one-bucket', 0.5, classic({ Infinity: 2 }), NaN],
  ['empty', 0.5, classic({ 1: 0, Infinity: 0 }), NaN],
])('says why there is no quantile: %s', (method, quantile, given, value) => {
  expect(classicQuantile(quantile, given)).toMatchObject({ method, value });
});

it('reports counts that fall, but not rounding errors', () => {
  const repair = (counts) => classicQuantile(0.5, classic(counts)).repair;
  expect(repair({ 1: 10, 2: 7, 3: 9, Infinity: 10 })).toEqual({
    lowestBound: 2,
    highestBound: 3,
    largestDrop: 3,
  });
  expect(repair({ 1: 0.1 + 0.2, Infinity: 0.3 })).toBeUndefined();
});

it('says which end of a fraction is an estimate', () => {
  const { value, lower, upper } = classicFraction(1, 1.5, buckets);
  expect([value, lower, upper.rank, upper.bucket.upper]).toEqual([0.2, { rank: 50 }, 70, 2]);
});

it('has a native fraction that undoes the native quantile', () => {
  const side = fc.array(fc.integer({ min: 1, max: 50 }), { maxLength: 5 });
  const quantile = fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(fc.integer({ min: -4, max: 8 }), side, side, quantile, (schema, up, down, wanted) => {
      const [positive, negative] = [up, down].map((counts) => ({
        indexes: counts.map((_, i) => 2 * i),
        counts,
      }));
      const count = [...up, ...down].reduce((a, b) => a + b, 3);
      const histogram = {
        ...EMPTY_HISTOGRAM,
        schema,
        count,
        zeroThreshold: 1e-6,
        zeroCount: 3,
        positive,
        negative,
      };
      const { value, bucket, rank, share } = nativeQuantile(wanted, histogram);
      expect(nativeFraction(-Infinity, value, histogram).value).toBeCloseTo(wanted, 9);
      expect(bucket.below + share * bucket.count).toBeCloseTo(rank, 9);
    }),
  );
});
