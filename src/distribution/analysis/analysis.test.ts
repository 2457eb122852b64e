import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { classicQuantile, nativeQuantile } from '../../model/histogram/quantile';
import { labelsFromObject } from '../../model/labels/labels';
import { divideDistribution, sumDistributions } from '../cells/arithmetic';
import { classic, native, observed, vmrange } from '../distribution.testing';
import { valueAxisFor } from '../scales/value-axis';
import { estimateQuantile, extremes, quantileAcross, shareUnder } from './estimates';
import { exemplarsOn } from './exemplars';
import { assessLayout } from './layout';
import { errorBudget, suggestThreshold, thresholdAt } from './slo';

const Inf = Infinity;
const latency = classic([0.5, 95], [1, 95], [2.5, 100], [5, 100], [Inf, 100]);

describe('quantiles', () => {
  test('are estimated inside the bucket that holds the true value', () => {
    expect(estimateQuantile(latency, 0.99)).toEqual({ value: 2.2, bucket: { lower: 1, upper: 2.5 } });
    expect(estimateQuantile(latency, 0.95)).toEqual({ value: 0.5, bucket: { lower: -Inf, upper: 0.5 } });
    expect(estimateQuantile(native({ positive: { 2: 10 } }), 0.5).value).toBeCloseTo(Math.sqrt(8), 12);
    expect(estimateQuantile(vmrange([1, 2, 5], [10, 20, 5]), 0.75)).toEqual({
      value: 15,
      bucket: { lower: 10, upper: 20 },
    });
  });

  test('equal histogram_quantile', () => {
    fc.assert(
      fc.property(observed, fc.constantFrom(0.1, 0.25, 0.5, 0.9, 0.99, 1), ({ distribution }, quantile) => {
        const { native, cumulative, upper } = distribution;
        fc.pre(Boolean(native ?? cumulative));
        const { value } = native
          ? nativeQuantile(quantile, native)
          : classicQuantile(quantile, { bounds: [...upper], counts: [...cumulative] });
        const estimate = estimateQuantile(distribution, quantile).value;
        expect(estimate).toEqual(Number.isFinite(value) ? expect.closeTo(value, 8) : value);
      }),
      { numRuns: 300 },
    );
  });

  test('say no more than the buckets do', () => {
    expect(estimateQuantile(classic([1, 1], [Inf, 9]), 0.9)).toEqual({
      value: 1,
      bucket: { lower: 1, upper: Inf },
    });
    expect(estimateQuantile(classic([Inf, 9]), 0.9)).toEqual({
      value: NaN,
      bucket: { lower: -Inf, upper: Inf },
    });
    expect(estimateQuantile(classic([1, 1], [2, 9]), 0.9)).toBeUndefined();
    expect(estimateQuantile(classic([1, 0], [Inf, 0]), 0.9)).toBeUndefined();
  });

  test('have bounds that hold the true quantile, as the extremes hold the true minimum and maximum', () => {
    fc.assert(
      fc.property(
        observed,
        fc.constantFrom(0.137, 0.513, 0.907, 0.991),
        ({ values, distribution }, quantile) => {
          const holds = ({ lower, upper }, value) => expect(lower <= value && value <= upper).toBe(true);
          const { value, bucket } = estimateQuantile(distribution, quantile);
          holds(bucket, values[Math.ceil(quantile * values.length) - 1]);
          if (!Number.isNaN(value)) holds(bucket, value);
          holds(extremes(distribution).lowest, values[0]);
          holds(extremes(distribution).highest, values.at(-1));
        },
      ),
      { numRuns: 300 },
    );
  });
});

describe('a threshold', () => {
  test('has an exact share on a bound, and a bounded one inside a bucket', () => {
    expect(shareUnder(latency, 1)).toEqual({ estimate: 0.95, min: 0.95, max: 0.95, cut: undefined });
    expect(shareUnder(latency, 2.2)).toEqual({
      estimate: 0.99,
      min: 0.95,
      max: 1,
      cut: { lower: 1, upper: 2.5 },
    });
    expect(shareUnder(classic([1, 1], [2, 9]), 1)).toBeUndefined();
  });

  test('has bounds that hold the true share', () => {
    fc.assert(
      fc.property(
        observed,
        fc.constantFrom(-7.3, -0.1, 0, 0.25, 1, 3.3, 50.1),
        ({ values, distribution }, threshold) => {
          const { min, max } = shareUnder(distribution, threshold);
          const truth = values.filter((value) => value <= threshold).length / values.length;
          expect(min).toBeLessThanOrEqual(truth);
          expect(max).toBeGreaterThanOrEqual(truth);
        },
      ),
      { numRuns: 300 },
    );
  });

  test('gives the budget left and the burn rate', () => {
    expect(errorBudget(shareUnder(latency, 2.2), 0.99)).toEqual({
      burnRate: { estimate: 1, min: 0, max: 5 },
      left: { estimate: 0, min: -4, max: 1 },
      verdict: 'unknown',
    });
  });

  test.each([
    [0.7, 'overspent'],
    [1, 'overspent'],
    // The estimates are 96% and 99.7%, and the bounds of both are 95% and 100%.
    [1.3, 'unknown'],
    [2.4, 'unknown'],
    [2.5, 'met'],
  ])('of %d is judged by its bounds: %s', (threshold, verdict) => {
    expect(errorBudget(shareUnder(latency, threshold), 0.99).verdict).toBe(verdict);
  });

  test('is suggested where the objective is met, or else at the highest bound', () => {
    expect(suggestThreshold(latency, 0.99)).toEqual({ value: 2.5, meetsObjective: true });
    expect(suggestThreshold(latency, 0.9).value).toBe(0.5);
    expect(suggestThreshold(native({ schema: 1, positive: { 1: 1 } }), 0.99).value).toBe(1.5);
    expect(suggestThreshold(classic([1, 9], [Inf, 10]), 0.99)).toEqual({ value: 1, meetsObjective: false });
  });

  test('that is suggested as meeting the objective leaves some budget', () => {
    fc.assert(
      fc.property(observed, fc.constantFrom(0.9, 0.99, 0.999), ({ distribution }, objective) => {
        const suggestion = suggestThreshold(distribution, objective);
        fc.pre(Boolean(suggestion?.meetsObjective));
        const { left } = errorBudget(shareUnder(distribution, suggestion.value), objective);
        expect(left.min).toBeGreaterThanOrEqual(0);
      }),
      { numRuns: 300 },
    );
  });

  test('snaps to a bound or a round number', () => {
    const axis = valueAxisFor([latency], 'log');
    expect(thresholdAt(axis, axis.position(1.01), 0.01)).toBe(1);
    expect(thresholdAt(axis, axis.position(1.703), 0.01)).toBe(1.7);
    expect(thresholdAt(axis, 1.2, 0.01)).toBe(5);
  });
});

test("an exemplar finds its series' column, which may have lost its name", () => {
  const columns = ['a', 'b'].map((job, i) => ({ start: i, end: i + 1, labels: labelsFromObject({ job }) }));
  const labels = labelsFromObject({ __name__: 'x_bucket', job: 'b', le: '1' });
  const all = [{ labels, exemplars: [{ labels: [], time: 0, value: 0.5 }] }];
  expect(exemplarsOn({ across: 'series', start: 0, end: 2, columns }, all)).toMatchObject([{ x: 1.5 }]);
});

describe('the layout', () => {
  test('names unused buckets and the worst error at p99', () => {
    const assessment = assessLayout(latency);
    expect(assessment.overflow).toBe(0);
    expect(assessment.unused.buckets).toEqual([
      { lower: 0.5, upper: 1 },
      { lower: 2.5, upper: 5 },
    ]);
    expect(assessment.p99Error).toBeCloseTo(1.2, 12);
    expect(assessment.native.error).toBeCloseTo(0.0905, 4);
  });

  test('offers bounds that keep the used ones, open up a crowded first bucket and narrow p99', () => {
    const { bounds, p99Error } = assessLayout(latency).better;
    expect(bounds).toEqual(expect.arrayContaining([0.05, 0.1, 0.25, 0.5, 1, 2.5]));
    expect(p99Error).toBeLessThan(0.4);
  });

  test('opens up a crowded bucket above zero, in fractions only where it is a time', () => {
    const crowded = classic([0, 0], [5, 9], [10, 9], [Inf, 9]);
    expect(assessLayout(crowded, 'seconds').better.bounds).toEqual([0, 0.5, 1, 2.5, 5, 10]);
    expect(assessLayout(crowded, 'none').better.bounds).toEqual([0, 1, 5, 10]);
  });

  test('names what it adds and drops, and gives a threshold a bound', () => {
    const gapped = classic([1, 0], [2, 90], [3, 90], [4, 90], [5, 90], [6, 100], [Inf, 100]);
    const better = (threshold) => assessLayout(gapped, 'seconds', threshold).better;
    expect(better(undefined).dropped).toEqual([3, 4]);
    expect(better(3).dropped).toEqual([4]);
    expect(better(3 + 1e-15)).toEqual(better(3));
    expect(better(3.5).added).toContain(3.5);
  });

  test('reaches past an overflow', () => {
    const assessment = assessLayout(classic([1, 0], [2, 80], [Inf, 100]));
    expect(assessment.diagnostics).toMatchObject([{ id: 'p99-in-inf-bucket' }]);
    expect(assessment).toMatchObject({ overflow: 0.2, p99Error: Inf });
    expect(assessment.better.bounds).toEqual([1, 2, 4, 10, 20]);
  });

  test('counts the buckets that a native histogram would need', () => {
    expect(assessLayout(classic([1, 0], [4, 9], [Inf, 9])).native).toMatchObject({ schema: 3, buckets: 16 });
  });

  test('is given for any distribution, with bounds that ascend', () => {
    fc.assert(
      fc.property(observed, ({ distribution }) => {
        const { p99Error, better = { bounds: [] } } = assessLayout(distribution);
        expect(p99Error).toBeGreaterThanOrEqual(0);
        expect(
          better.bounds.every((bound, i) => Number.isFinite(bound) && !(bound <= better.bounds[i - 1])),
        ).toBe(true);
      }),
    );
  });
});

test('without a +Inf bucket, even in one series of a sum, nothing bounds the maximum or a share', () => {
  const open = classic([0.1, 5], [1, 8]);
  for (const distribution of [open, sumDistributions([open, classic([0.1, 1], [1, 1], [Inf, 1])])]) {
    expect(extremes(distribution)).toEqual({
      lowest: { lower: -Inf, upper: 0.1 },
      highest: { lower: 0.1, upper: Inf },
    });
    expect(shareUnder(distribution, 1)).toBeUndefined();
    expect(estimateQuantile(distribution, 0.5)).toBeUndefined();
  }
});

describe('a sum of different layouts', () => {
  const old = classic([0.1, 90], [1, 99], [Inf, 100]);
  const mixed = sumDistributions([old, classic([0.1, 100], [1, 400], [10, 900], [Inf, 900])]);

  test('is judged a layout at a time, also once it is added to or divided', () => {
    for (const sum of [mixed, divideDistribution(sumDistributions([mixed, mixed]), 4)]) {
      expect(shareUnder(sum, 10)).toMatchObject({ estimate: 0.999, min: 0.999, max: 1 });
      expect(assessLayout(sum)).toMatchObject({ mixed: 'apart', overflow: 0.001, better: undefined });
      expect(assessLayout(sum).unused).toEqual({ buckets: [], of: 7 });
      expect(quantileAcross(sum.layouts, 0.99)).toEqual({ lower: 1, upper: 10 });
      expect(suggestThreshold(sum, 0.99)).toEqual({ value: 10, meetsObjective: true });
    }
  });

  test('has bounds that hold the true share, quantile, minimum and maximum', () => {
    fc.assert(
      fc.property(
        fc.array(observed, { minLength: 2, maxLength: 4 }),
        fc.constantFrom(-7.3, -0.1, 0.25, 1, 3.3, 50.1),
        (parts, threshold) => {
          const values = parts.flatMap((part) => part.values);
          const sum = sumDistributions(parts.map((part) => part.distribution));
          const holds = ({ lower, upper }, value) =>
            expect(lower - 1e-12 <= value && value <= upper + 1e-12).toBe(true);
          const { min, max } = shareUnder(sum, threshold);
          holds(
            { lower: min, upper: max },
            values.filter((value) => value <= threshold).length / values.length,
          );
          const quantile = values.toSorted((a, b) => a - b)[Math.ceil(0.907 * values.length) - 1];
          holds(quantileAcross(sum.layouts ?? [sum], 0.907), quantile);
          holds(extremes(sum).lowest, Math.min(...values));
          holds(extremes(sum).highest, Math.max(...values));
        },
      ),
      { numRuns: 300 },
    );
  });
});
