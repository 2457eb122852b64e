import { expect, test } from 'vitest';
import { readViewState } from './view-params';

test('filters take any label and value', () => {
  const params = new URLSearchParams([
    ['filter.__proto__', 'a"\n'],
    ['filter.a=b', ''],
    ['filter.a=b', '|'],
  ]);
  expect([...readViewState(params).filters]).toEqual([
    ['__proto__', ['a"\n']],
    ['a=b', ['', '|']],
  ]);
});

test('a window that makes no sense is left unset', () => {
  expect(readViewState(new URLSearchParams('window=-5')).window).toBeUndefined();
});
