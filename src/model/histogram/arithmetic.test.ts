import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addHistograms, inLayout, subtractHistograms } from './arithmetic';
import { exponentialBound, histogramBuckets } from './buckets';
import { sameHistogram } from './equality';
import { EMPTY_HISTOGRAM } from './histogram';
import { countsShowReset } from './reset';

const side = fc
  .uniqueArray(fc.integer({ min: -8, max: 8 }), { maxLength: 5 })
  .map((indexes) => indexes.sort((a, b) => a - b));
const histogram = fc
  .record({
    schema: fc.integer({ min: -4, max: 8 }),
    zeroThreshold: fc.constantFrom(0, 0.25, 1),
    up: side,
    down: side,
  })
  .map(({ schema, zeroThreshold, up, down }) => {
    const [positive, negative] = [up, down].map((all) => {
      const indexes = all.filter((index) => exponentialBound(index - 1, schema) >= zeroThreshold);
      return { indexes, counts: indexes.map((index) => 9 + index) };
    });
    const count = [...positive.counts, ...negative.counts].reduce((a, b) => a + b, 2);
    return { ...EMPTY_HISTOGRAM, schema, count, zeroThreshold, zeroCount: 2, positive, negative };
  });

it('adds in either order, across schemas and zero buckets, without losing an observation', () => {
  fc.assert(
    fc.property(histogram, histogram, (a, b) => {
      const sum = addHistograms(a, b);
      expect(sameHistogram(sum, addHistograms(b, a))).toBe(true);
      expect(histogramBuckets(sum).reduce((total, { count }) => total + count, 0)).toBe(a.count + b.count);
      expect(sum.schema).toBe(Math.min(a.schema, b.schema));
    }),
  );
});

it('subtracts what it added, and sees a reset only going down', () => {
  fc.assert(
    fc.property(histogram, histogram, (a, other) => {
      const b = inLayout(other, { ...other, schema: Math.min(a.schema, other.schema) });
      fc.pre(a.zeroThreshold === b.zeroThreshold);
      const sum = addHistograms(a, b);
      expect(sameHistogram(subtractHistograms(sum, b), inLayout(a, sum))).toBe(true);
      expect([countsShowReset(a, sum), countsShowReset(sum, a)]).toEqual([false, true]);
    }),
  );
});
