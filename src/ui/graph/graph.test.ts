import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EMPTY_HISTOGRAM } from '../../model/histogram/histogram';
import { cursorAfterKey, cursorAt } from './cursor';
import { exemplarsFor } from './exemplars';
import { extentOf, plotLines, plotStack, runsOf } from './plotted-series';
import { axisRange, axisTicks, tickLabels } from './value-axis';

/** `null` is a step with no sample. */
function numbered(...rows) {
  return rows.map((row, number) => ({
    number,
    series: {
      labels: ['job', `${number}`],
      present: Uint8Array.from(row, (value) => Number(value !== null)),
      values: Float64Array.from(row, (value) => value ?? 99),
    },
  }));
}

describe('plotted series', () => {
  it('have gaps where there is no sample or no finite one', () => {
    const [{ tops }] = plotLines(numbered([1, null, 2, 3, NaN, Infinity, 4]));
    expect(runsOf(tops)).toEqual([
      [0, 1],
      [2, 4],
      [6, 7],
    ]);
    expect(extentOf([tops])).toEqual([1, 4]);
  });

  it('show a histogram as its count', () => {
    const [one] = numbered([0, 5]);
    one.series.histograms = [{ ...EMPTY_HISTOGRAM, count: 12 }];
    expect([...plotLines([one])[0].tops]).toEqual([12, 5]);
  });

  it('stack over gaps, and negative values downwards', () => {
    const plotted = plotStack(numbered([1, null, 1], [-2, -2, 0], [3, 3, 3], [-1, NaN, -1]));
    expect(plotted.map(({ tops }) => [...tops])).toEqual([
      [1, NaN, 1],
      [-2, -2, 0],
      [4, 3, 4],
      [-3, NaN, -1],
    ]);
    expect([...plotted[2].bases]).toEqual([1, 0, 1]);
  });
});

describe('the value axis', () => {
  it.each([
    [0, 1.06, 'none', ['0', '0.5', '1']],
    [0, 3.2e9, 'bytes', ['0 B', '1 GiB', '2 GiB']],
    [0, 400, 'seconds', ['0 s', '2 min', '4 min', '6 min']],
    [1_000_001, 1_000_004, 'none', ['1.000001M', '1.000002M', '1.000003M', '1.000004M']],
  ])('from %d to %d in %s reads %j', (low, high, unit, labels) => {
    expect(tickLabels(axisTicks(low, high, 4, unit), unit)).toEqual(labels);
  });

  it('draws rounding noise flat', () => {
    expect(axisRange([0.3, 0.1 + 0.2]).map((end) => end.toFixed(2))).toEqual(['0.27', '0.33']);
  });

  it('holds any values, with few and distinct labels', () => {
    const value = fc
      .double({ min: -1e300, max: 1e300, noNaN: true })
      .filter((x) => x === 0 || Math.abs(x) > 1e-290);
    fc.assert(
      fc.property(value, value, fc.constantFrom('none', 'bytes', 'seconds'), (a, b, unit) => {
        const [low, high] = axisRange([Math.min(a, b), Math.max(a, b)]);
        expect(low <= Math.min(a, b) && Math.max(a, b) < high).toBe(true);
        const labels = tickLabels(axisTicks(low, high, 8, unit), unit);
        expect(new Set(labels).size).toBe(labels.length);
        expect(labels.length).toBeGreaterThan(1);
      }),
    );
  });
});

describe('the cursor', () => {
  const frame = {
    xs: Float64Array.of(0, 10, 20, 100),
    x: (time) => time,
    y: (value) => value,
    valueAt: (y) => y,
  };
  const plotted = plotLines(numbered([10, null, 10, null], [50, null, 5, null]));
  const exemplar = { time: 60, value: 30 };
  const scene = { frame, plotted, exemplars: [exemplar] };
  const read = (cursor) => cursor && [cursor.line.number, cursor.step];

  it('takes the nearest point, and nothing in a wide gap', () => {
    expect(read(cursorAt(scene, 1, 40))).toEqual([1, 0]);
    expect(read(cursorAt(scene, 11, 40))).toEqual([0, 2]);
    expect(cursorAt(scene, 90, 40)).toBeUndefined();
    expect(cursorAt(scene, 62, 31).exemplar).toBe(exemplar);
  });

  it('moves by keys, over gaps and by height', () => {
    const after = (...keys) => keys.reduce((cursor, key) => cursorAfterKey(scene, cursor, key), undefined);
    expect(read(after('End'))).toEqual([0, 2]);
    expect(read(after('End', 'ArrowDown'))).toEqual([1, 2]);
    expect(read(after('End', 'ArrowLeft', 'ArrowLeft', 'ArrowUp'))).toEqual([1, 0]);
    expect(after('e').exemplar).toBe(exemplar);
  });
});

it('marks only the exemplars of the series shown', () => {
  const result = { grid: { start: 0, end: 10 }, series: numbered([1], [1]).map(({ series }) => series) };
  const found = ['0', '1'].map((job) => ({
    labels: ['job', job, 'le', '1'],
    exemplars: [5, 11].map((time) => ({ labels: [], time, value: Number(job) })),
  }));
  expect(exemplarsFor(found, result, [1]).map(({ time, value }) => [time, value])).toEqual([[5, 1]]);
});
