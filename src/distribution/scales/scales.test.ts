import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { classic, native, observed, vmrange } from '../distribution.testing';
import { AXIS_KINDS } from './segments';
import { Shading, suitableColors } from './shading';
import { ticksFor } from './ticks';
import { valueAxisFor } from './value-axis';

const Inf = Infinity;
const filled = (...bounds) => classic(...[...bounds, Inf].map((bound, i) => [bound, i + 1]));
const heights = (axis, distribution) => {
  const { bottoms, tops } = axis.place(distribution);
  return [...tops].map((top, i) => top - bottoms[i]);
};

describe('the axis', () => {
  test.each([
    ['log', filled(0.005, 0.01, 0.025, 0.05, 0.1, 0.25)],
    ['linear', filled(0.25, 0.5, 0.75, 1)],
    ['rows', filled(0, 0.001, 0.1, 0.5, 0.95, 0.99, 1)],
    ['rows', filled()],
    ['log', native({ zeroCount: 8, zeroThreshold: 2 ** -128, positive: { 1: 1, 5: 1 } })],
    ['symlog', native({ positive: { 1: 1 }, negative: { 3: 1 } })],
  ])('is %s by default where that suits the buckets', (kind, distribution) => {
    expect(valueAxisFor([distribution]).kind).toBe(kind);
  });

  test.each(AXIS_KINDS)('gives zero and open-ended buckets a row that can be seen when %s', (kind) => {
    for (const zeroThreshold of [0, 2 ** -128]) {
      const distribution = native({
        zeroThreshold,
        zeroCount: 80,
        positive: { 1: 10, 8: 5 },
        negative: { 2: 5 },
      });
      expect(heights(valueAxisFor([distribution], kind), distribution)[1]).toBeGreaterThan(0.03);
    }
    const open = filled(1, 2, 1000);
    const [first, , , last] = heights(valueAxisFor([open], kind), open);
    expect(Math.min(first, last)).toBeGreaterThan(0.03);
  });

  test('does not spend its height on the emptiness above a zero bucket', () => {
    const distribution = vmrange([0, 1e-9, 1], [1, 2, 1], [2, 4, 1], [4, 8, 1]);
    expect(Math.min(...heights(valueAxisFor([distribution]), distribution))).toBeGreaterThan(0.2);
  });

  test('has room for every populated cell, in order, and reads positions back', () => {
    fc.assert(
      fc.property(
        fc.array(observed, { minLength: 1, maxLength: 3 }),
        fc.constantFrom(...AXIS_KINDS),
        (parts, kind) => {
          const axis = valueAxisFor(
            parts.map((part) => part.distribution),
            kind,
          );
          for (const { distribution, values } of parts) {
            const { bottoms, tops } = axis.place(distribution);
            distribution.counts.forEach((count, i) => {
              if (count > 0) expect(tops[i]).toBeGreaterThan(bottoms[i]);
              expect(bottoms[i]).toBeGreaterThanOrEqual(tops[i - 1] ?? 0);
            });
            for (const position of values.map((value) => axis.position(value)))
              expect(axis.position(axis.valueAt(position))).toBeCloseTo(position, 6);
          }
          expect(ticksFor(axis, 'seconds', 10).length).toBeGreaterThan(0);
        },
      ),
      { numRuns: 300 },
    );
  });

  test('zooms to whole buckets', () => {
    expect(valueAxisFor([filled(1, 2, 4, 8)], 'log', { lower: 1.5, upper: 3 }).range).toEqual({
      lower: 1,
      upper: 4,
    });
  });

  test.each([
    ['seconds', filled(0.005, 0.05, 0.5, 2.5), ['5 ms', '50 ms', '500 ms', '2.5 s', '+Inf']],
    [
      'seconds',
      native({ positive: { 3: 1, 10: 1 } }),
      ['5 s', '10 s', '30 s', '1 min', '2 min', '5 min', '10 min'],
    ],
    ['bytes', native({ positive: { 10: 1, 13: 1 } }), ['512 B', '1 KiB', '2 KiB', '4 KiB', '8 KiB']],
    [
      'none',
      native({ zeroCount: 1, positive: { 1: 1, 4: 1 }, negative: { 2: 1 } }),
      ['-2', '-1', '0', '1', '2', '5', '10'],
    ],
  ])('is labelled in %s', (unit, distribution, labels) => {
    expect(ticksFor(valueAxisFor([distribution]), unit, 20).map(({ label }) => label)).toEqual(labels);
  });
});

describe('shading', () => {
  const coarse = { start: 0, end: 1000, distribution: classic([1, 0], [4, 8], [Inf, 8]) };
  const fine = { start: 1000, end: 5000, distribution: classic([1, 0], [2, 4], [4, 8], [Inf, 8]) };
  const heatmap = { across: 'time', measure: 'rate', columns: [coarse, fine] };
  const axis = valueAxisFor([coarse.distribution, fine.distribution], 'log');
  const shading = (options, measure = 'rate') =>
    new Shading([{ ...heatmap, measure }], axis, {
      by: 'count',
      scale: 'linear',
      normalize: false,
      ...options,
    });

  test('is by density where the layout changes, so that no stripe shows', () => {
    const dense = shading(suitableColors([heatmap]));
    expect(dense.values(coarse)[1]).toBeCloseTo(dense.values(fine)[1], 12);
    expect(suitableColors([{ ...heatmap, columns: [fine, fine] }]).by).toBe('count');
  });

  test('is by count, share or rate', () => {
    expect([...shading({}).values(fine)]).toEqual([0, 4, 4, 0]);
    expect([...shading({ normalize: true }).values(fine)]).toEqual([0, 0.5, 0.5, 0]);
    expect([...shading({}, 'increase').values(fine)]).toEqual([0, 1, 1, 0]);
  });

  test('is linear or logarithmic', () => {
    expect(shading({}).shade(4)).toBe(0.5);
    expect(shading({ scale: 'log' }).shade(8 / Math.sqrt(10))).toBeCloseTo(0.5, 12);
  });
});
