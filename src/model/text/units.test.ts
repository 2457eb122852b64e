import { expect, test } from 'vitest';
import { formatQuantity, unitOf } from './units';

test.each([
  [0.25, 'seconds', '250 ms'],
  [0, 'seconds', '0 s'],
  [2500, 'milliseconds', '2.5 s'],
  [1.5 * 2 ** 20, 'bytes', '1.5 MiB'],
  [12_400, 'none', '12.4k'],
  [999_999, 'none', '1M'],
  [-0.0123456, 'none', '-0.0123'],
  [0.995, 'ratio', '99.5%'],
  [0.99996, 'ratio', '99.996%'],
  [0.99996, 'none', '0.99996'],
  [0.9999999, 'ratio', '99.99999%'],
  [0.1 + 0.7 + 0.2 - 1e-16, 'ratio', '100%'],
  [1_798_000_123.4, 'moment', '1798000123'],
  [Infinity, 'bytes', '+Inf'],
])('says %d %s as %s', (value, unit, text) => {
  expect(formatQuantity(value, unit)).toBe(text);
});

test.each([
  ['http_request_duration_seconds_bucket', 'seconds'],
  ['node_network_receive_bytes_total', 'bytes'],
  ['transfer_bytes_per_second', 'none'],
  ['seconds', 'none'],
])('the unit of %s is %s', (name, unit) => {
  expect(unitOf(name)).toBe(unit);
});
