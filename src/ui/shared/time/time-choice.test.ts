import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_API_STEPS } from '../../../model/defaults';
import { stepCount } from '../../../model/time/time';
import { resolveGrid } from './time-choice';
import { readTimeChoice } from './time-params';

const server = { info: { live: true }, now: 1_700_000_000_000 };

test('local data opens on its own span, no finer than its samples', () => {
  const info = { live: false, span: { start: 0, end: 600_000 }, sampleInterval: 60_000 };
  expect(resolveGrid({}, { info, now: 600_000 })).toEqual({ start: 0, end: 600_000, step: 60_000 });
});

test('a server opens on its last hour', () => {
  expect(resolveGrid({}, server)).toEqual({ start: server.now - 3_600_000, end: server.now, step: 15_000 });
});

test('any choice ends on a step and keeps within the points that Prometheus allows', () => {
  const duration = fc.integer({ min: 1, max: 1e11 });
  fc.assert(
    fc.property(duration, duration, (range, step) => {
      const grid = resolveGrid({ range, step }, server);
      return stepCount(grid) <= MAX_API_STEPS && (grid.end - grid.start) % grid.step === 0;
    }),
  );
});

test("reads Prometheus's parameters, and leaves nonsense unset", () => {
  const read = (query) => readTimeChoice(new URLSearchParams(query), 'g0.');
  expect(read('g0.range_input=2h&g0.end_input=2023-11-14 22:13:20&g0.step_input=30')).toEqual({
    range: 7_200_000,
    end: 1_700_000_000_000,
    step: 30_000,
  });
  expect(read('g0.range_input=-1&g0.end_input=soon&g0.res_step=0')).toEqual({});
});
