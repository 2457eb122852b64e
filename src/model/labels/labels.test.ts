import { expect, test } from 'vitest';
import { formatSeries, getLabel, labelsFrom, labelsKey, labelsToObject, withLabel } from './labels';

test('labels are sorted, the last value wins, and an empty one removes', () => {
  const entries = ['b=1', 'a=1', 'b=2', 'c=1', 'c='].map((pair) => pair.split('='));
  expect(labelsFrom(entries)).toEqual(['a', '1', 'b', '2']);
  expect(withLabel(['a', '1', 'c', '3'], 'b', '2')).toEqual(['a', '1', 'b', '2', 'c', '3']);
  expect(withLabel(['a', '1', 'c', '3'], 'a', '')).toEqual(['c', '3']);
});

test('names that objects inherit are only text', () => {
  expect(JSON.stringify(labelsToObject(['__proto__', 'x']))).toBe('{"__proto__":"x"}');
  expect(getLabel([], 'constructor')).toBe('');
});

test('keys tell apart labels that join to the same text', () => {
  expect(labelsKey(['a', 'b,c,d'])).not.toBe(labelsKey(['a', 'b', 'c', 'd']));
});

test('quotes what PromQL needs quoted', () => {
  expect(formatSeries(['__name__', 'up'])).toBe('up');
  expect(formatSeries(['__name__', 'a.b', 'c.d', 'x"\n'])).toBe('{"a.b", "c.d"="x\\"\\n"}');
  expect(formatSeries([])).toBe('{}');
});
