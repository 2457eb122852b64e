import { expect, it } from 'vitest';
import { rateCalculation } from './extrapolation';

const MINUTE = { start: 0, end: 60_000 };
const series = (seconds, values) => ({
  times: Float64Array.from(seconds, (second) => second * 1000),
  values: Float64Array.from(values),
});

it('makes up for a reset, and extends to near edges', () => {
  expect(rateCalculation('rate', series([10, 25, 40, 55], [100, 130, 20, 60]), MINUTE)).toMatchObject({
    resets: [2],
    change: 90,
    usualGap: 15,
    start: { gap: 10, extension: 10, method: 'to-edge' },
    end: { gap: 5, extension: 5, method: 'to-edge' },
    extrapolated: 120,
    value: expect.closeTo(2, 12),
  });
});

it('extends by half a gap towards a far edge, and a counter only as far as zero', () => {
  const young = series([20, 30], [2, 12]);
  expect(rateCalculation('increase', young, MINUTE)).toMatchObject({
    start: { extension: 2, method: 'to-zero' },
    end: { extension: 5, method: 'half-gap' },
    value: 17,
  });
  expect(rateCalculation('delta', young, MINUTE)).toMatchObject({ start: { method: 'half-gap' }, value: 20 });
});

it('has nothing to say of one sample', () => {
  expect(rateCalculation('rate', series([20], [2]), MINUTE)).toBeUndefined();
});
