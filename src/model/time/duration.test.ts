import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, formatDuration, MAX_DURATION, parseDuration } from './duration';

test('reads units in descending order only', () => {
  expect(['1h30m', '1m1ms', '0'].map(parseDuration)).toEqual([5_400_000, 60_001, 0]);
  for (const text of ['', '5', '30m1h', '1.5h', '-1m', '300y']) expect(parseDuration(text)).toBeUndefined();
});

test('uses weeks and years only when exact', () => {
  expect([90 * DAY, 14 * DAY, 365 * DAY, -61_500, 0].map(formatDuration)).toEqual([
    '90d',
    '2w',
    '1y',
    '-1m1s500ms',
    '0s',
  ]);
});

test('what is written reads back', () => {
  const durations = fc.integer({ min: 0, max: MAX_DURATION });
  fc.assert(fc.property(durations, (duration) => parseDuration(formatDuration(duration)) === duration));
});
