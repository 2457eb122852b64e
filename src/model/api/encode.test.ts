import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatFloat } from '../text/numbers';
import { encodeQueryReply } from './encode';

it('writes each float of a series as it is written alone, through gaps and repeats', () => {
  const edges = fc.constantFrom(0, -0, NaN, Infinity, -Infinity, 1e-6, 9e-7, 1e21, 9e20, 1, undefined);
  fc.assert(
    fc.property(fc.array(fc.oneof(edges, fc.double()), { minLength: 1, maxLength: 30 }), (points) => {
      const present = Uint8Array.from(points, (value) => Number(value !== undefined));
      const series = [{ labels: [], present, values: Float64Array.from(points) }];
      const grid = { start: 0, end: (points.length - 1) * 1_000, step: 1_000 };
      const pieces = encodeQueryReply({ result: { type: 'range', grid, series }, annotations: [] }, '');
      expect(JSON.parse([...pieces].join('')).data.result[0].values ?? []).toEqual(
        points.flatMap((value, i) => (value === undefined ? [] : [[i, formatFloat(value)]])),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('writes a scalar with no exponent, as Prometheus does', () => {
  const pieces = encodeQueryReply({ result: { type: 'scalar', time: 0, value: 1e-7 }, annotations: [] }, '');
  expect(JSON.parse([...pieces].join('')).data.result).toEqual([0, '0.0000001']);
});
