import { expect, test } from 'vitest';
import { classic } from '../../distribution/distribution.testing';
import { valueAxisFor } from '../../distribution/scales/value-axis';
import { sweepOver, sweptValues } from './cursor';

test.each(['log', 'linear', 'rows'])('a zoom to marked buckets on a %s axis keeps just those', (kind) => {
  const distribution = classic([0.1, 1], [0.3, 2], [0.7, 3], [1.9, 4], [Infinity, 5]);
  const heatmap = { start: 0, end: 1, columns: [{ start: 0, end: 1, distribution }] };
  const axis = valueAxisFor([distribution], kind);
  const { from, to } = sweepOver(heatmap, axis, 'y', [
    { column: 0, bucket: 3 },
    { column: 0, bucket: 2 },
  ]);
  expect(valueAxisFor([distribution], kind, sweptValues(axis, from, to)).range).toEqual({
    lower: 0.3,
    upper: 1.9,
  });
});
