import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatBoundLabel,
  formatFloat,
  formatFloatFixed,
  formatFloatGeneral,
  parseFloatText,
} from './numbers';

test.each([
  ['00400.0', 400],
  ['5e-05', 0.00005],
  ['2.', 2],
  ['+Inf', Infinity],
  ['-infinity', -Infinity],
  ['nan', NaN],
  ['', undefined],
  [' 1', undefined],
  ['1,5', undefined],
  ['1e999', undefined],
])('reads %j as %d', (text, value) => {
  expect(parseFloatText(text)).toBe(value);
});

test.each([
  [1, '1', '1', '1.0'],
  [-0, '-0', '-0', '0.0'],
  [0.00005, '0.00005', '0.00005', '5e-05'],
  [1e-7, '1e-07', '0.0000001', '1e-07'],
  [1e6, '1000000', '1000000', '1e+06'],
  [1.5e21, '1.5e+21', '1500000000000000000000', '1.5e+21'],
  [Infinity, '+Inf', '+Inf', '+Inf'],
])('writes %d for the API, in full, and as a bound', (value, ...texts) => {
  expect([formatFloat(value), formatFloatFixed(value), formatBoundLabel(value)]).toEqual(texts);
});

test.each([formatFloat, formatFloatFixed, formatFloatGeneral])('%o loses nothing', (format) => {
  fc.assert(fc.property(fc.double(), (value) => Object.is(parseFloatText(format(value)), value)));
});
