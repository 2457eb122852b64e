import fc from 'fast-check';
import { expect, it } from 'vitest';
import { asking, storeOf } from '../engine.testing';

const STEPS = 12;
const OPTIONS = { seed: 1, numRuns: 40 };
const pointsOf = (...choices) =>
  fc.array(fc.constantFrom(...choices), { minLength: STEPS + 1, maxLength: STEPS + 1 });

it('gives a series the same rates whatever series came before it', async () => {
  const values = pointsOf(0, 1, 5, 100, 101, 102, 110);
  // With one gap each, series have equally many samples, at the same times or nearly.
  const series = fc.tuple(values, fc.constantFrom(0, 5, 6, STEPS)).map(([all, gap]) => all.with(gap, '_'));
  const property = fc.asyncProperty(fc.array(series, { minLength: 4, maxLength: 6 }), async (all) => {
    const { until } = asking(storeOf(all.map((points, i) => `c{i="${i}"} ${points.join(' ')}`)));
    for (const shape of ['rate(#[4m])', 'delta(#[3m] offset 4m)', 'increase(timestamp(#)[3m:1m])']) {
      const alone = {};
      for (const i of all.keys()) Object.assign(alone, await until(STEPS, shape.replace('#', `c{i="${i}"}`)));
      expect(await until(STEPS, shape.replace('#', 'c'))).toEqual(alone);
    }
  });
  await fc.assert(property, OPTIONS);
});

it.each([
  ['max', 1],
  ['min', -1],
])('finds the latest %s of each window, and NaN only when there is nothing else', async (name, sign) => {
  const property = fc.asyncProperty(pointsOf(1, 2, 3, NaN, '_'), fc.nat(6), async (points, more) => {
    const expected = points.map((_, last) => {
      const inWindow = [...points.keys()].filter((i) => i >= last - more && i <= last && points[i] !== '_');
      const best = Math.max(...inWindow.map((i) => sign * points[i] || -Infinity));
      const at = inWindow.findLast((i) => sign * points[i] === best) ?? inWindow.at(-1);
      return at === undefined ? null : at * 60;
    });
    const { until } = asking(storeOf([`g ${points.join(' ')}`]));
    expect(await until(STEPS, `ts_of_${name}_over_time(g[${more + 1}m])`)).toEqual({ '{}': expected });
  });
  await fc.assert(property, OPTIONS);
});
