import { expect, test } from 'vitest';
import { formatTime, parseStep, parseTime, stepTimes } from './time';

test.each([
  ['1700000000.123', 1_700_000_000_123],
  ['2023-11-14T22:13:20Z', 1_700_000_000_000],
  ['2023-11-14T23:13:20.5+01:00', 1_700_000_000_500],
  ['2023-11-14 22:13:20', 1_700_000_000_000],
  ['2023-02-30T00:00:00Z', undefined],
  ['2023-13-01', undefined],
  ['NaN', undefined],
  ['1e300', undefined],
  ['yesterday', undefined],
])('reads the time %j', (text, time) => {
  expect(parseTime(text)).toBe(time);
});

test('reads a step as seconds or as a duration', () => {
  expect(['1.5', '1m', 'Inf', 'x'].map(parseStep)).toEqual([1500, 60_000, undefined, undefined]);
});

test('a grid stops at the last step that fits', () => {
  expect([...stepTimes({ start: 10, end: 35, step: 10 })]).toEqual([10, 20, 30]);
});

test('writes milliseconds only when there are some', () => {
  expect([0, 5].map(formatTime)).toEqual(['1970-01-01T00:00:00Z', '1970-01-01T00:00:00.005Z']);
});
