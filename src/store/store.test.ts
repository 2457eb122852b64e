import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EMPTY_HISTOGRAM } from '../model/histogram/histogram';
import { labelsFrom } from '../model/labels/labels';
import { compileMatchers } from '../model/labels/matchers';
import { Pacer } from '../model/pacer';
import { Store } from './store';

const histogram = (count) => ({ ...EMPTY_HISTOGRAM, count, positive: { indexes: [1], counts: [count] } });

function replayed(store) {
  const rows = [];
  const add = (name, time, value, startTime) => rows.push({ name, time, value, startTime });
  store.replay({
    series: (labels) => labels[1],
    float: add,
    histogram: (name, time, value, startTime) =>
      add(name, time, { ...value, resetHint: 'unknown' }, startTime),
    stale: (name, time) => add(name, time, 'stale'),
    exemplar: (name, { time, value }) => add(name, time, `exemplar ${value}`),
    metadata: () => {},
  });
  return rows;
}

const write = fc.record({
  name: fc.constantFrom('a', 'b'),
  time: fc.integer({ min: -50, max: 200 }),
  value: fc.constantFrom(1, 2, NaN, 'stale', histogram(1), histogram(2)),
  startTime: fc.constantFrom(undefined, undefined, 7),
});
const action = fc.oneof(
  { weight: 60, arbitrary: write },
  { weight: 1, arbitrary: fc.record({ dropBefore: fc.integer({ min: -60, max: 210 }) }) },
  { weight: 1, arbitrary: fc.constant('read') },
);

it('holds what a plain list would, whatever the order of writes, reads and drops', () => {
  const isSample = (row) => row.value !== 'stale';
  const inOrder = (rows) => rows.toSorted((a, b) => a.name.localeCompare(b.name) || a.time - b.time);
  fc.assert(
    fc.property(fc.array(action, { maxLength: 400, size: 'max' }), (actions) => {
      const store = new Store();
      let model = [];
      let conflicts = 0;
      store.onConflict = () => conflicts--;
      for (const step of actions) {
        if (step === 'read') replayed(store);
        else if ('dropBefore' in step) {
          if (!model.some((row) => isSample(row) && row.time < step.dropBefore)) continue;
          store.dropBefore(step.dropBefore);
          const recent = model.filter(({ time }) => time >= step.dropBefore);
          model = recent.filter(({ name }) => recent.some((row) => row.name === name && isSample(row)));
        } else {
          const { name, time, value, startTime } = step;
          const ref = store.series(['__name__', name]);
          if (value === 'stale') store.stale(ref, time);
          else store[typeof value === 'number' ? 'float' : 'histogram'](ref, time, value, startTime);
          const first = model.find((row) => row.name === name && row.time === time);
          if (!first) model.push({ ...step, startTime: value === 'stale' ? undefined : startTime });
          else if (!Object.is(first.value, value)) conflicts++;
        }
      }
      const times = model.filter(isSample).map(({ time }) => time);
      expect(inOrder(replayed(store))).toEqual(inOrder(model));
      expect(conflicts).toBe(0);
      expect(store.sampleCount).toBe(times.length);
      expect(store.seriesCount).toBe(new Set(model.filter(isSample).map(({ name }) => name)).size);
      expect(store.span).toEqual(
        times.length ? { start: Math.min(...times), end: Math.max(...times) } : undefined,
      );
    }),
  );
});

it('selects the series that testing each one would', async () => {
  const name = fc.constantFrom('a', 'b', '__proto__');
  const labels = fc.array(fc.tuple(name, fc.constantFrom('x', 'y', 'xy'))).map(labelsFrom);
  const matcher = fc.record({
    name,
    op: fc.constantFrom('=', '!=', '=~', '!~'),
    value: fc.constantFrom('', 'x', 'y|x', 'x|', 'x.*', '.+', '[xy]'),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(labels), fc.array(matcher, { maxLength: 3 }), async (sets, matchers) => {
      const store = new Store();
      const distinct = [...new Map(sets.map((set) => [store.series(set), set])).values()];
      expect(distinct).toHaveLength(new Set(sets.map(String)).size);
      const selected = await store.index.select(matchers, new Pacer());
      expect(selected.map((series) => series.labels)).toEqual(distinct.filter(compileMatchers(matchers)));
    }),
    { numRuns: 500 },
  );
});

it('leaves samples that a query is reading as they were', () => {
  const store = new Store();
  const ref = store.series(['__name__', 'a']);
  for (const time of [10, 20, 30]) store.float(ref, time, time);
  const { times, length } = store.index.get(ref).samples();
  store.float(ref, 15, 15);
  store.float(ref, 40, 40);
  store.dropBefore(20);
  expect([...times.subarray(0, length)]).toEqual([10, 20, 30]);
});

it('never reserves more than 20 bytes a float in a long series', () => {
  const store = new Store();
  const ref = store.series(['__name__', 'a']);
  for (let count = 1; count <= 5000; count++) {
    store.float(ref, count, count);
    const { times, values } = store.index.get(ref).samples();
    if (count >= 30) expect((times.byteLength + values.byteLength) / count).toBeLessThanOrEqual(20);
  }
});

it('hints "not a reset" only where it has checked, whatever the order of writes', () => {
  const store = new Store();
  const ref = store.series(['__name__', 'a']);
  const counts = { 1: 5, 2: 6, 4: 7, 5: 1, 6: 2 };
  for (const [time, count] of Object.entries(counts)) store.histogram(ref, Number(time), histogram(count));
  store.histogram(ref, 3, histogram(9));
  store.histogram(ref, 7, { ...histogram(1), resetHint: 'not_reset' });
  store.histogram(ref, 8, { ...histogram(1), resetHint: 'gauge' });
  const hints = store.index
    .get(ref)
    .samples()
    .histograms.map(({ resetHint }) => resetHint);
  expect(hints.join(' ')).toBe('unknown not_reset not_reset unknown unknown not_reset unknown gauge');
});

it('keeps exemplars once each, in time order', () => {
  const store = new Store();
  const ref = store.series(['__name__', 'a']);
  for (const [time, value] of [
    [2, 1],
    [1, 1],
    [2, 1],
    [2, 5],
  ])
    store.exemplar(ref, { labels: ['id', 'x'], time, value });
  expect(replayed(store).map(({ time, value }) => `${time} ${value}`)).toEqual([
    '1 exemplar 1',
    '2 exemplar 1',
    '2 exemplar 5',
  ]);
});

it('does not let a format with less metadata erase what another said', () => {
  const store = new Store();
  store.metadata('a', { type: 'counter', help: 'Old.', unit: 'seconds' });
  store.metadata('a', { type: 'unknown', help: 'New.', unit: '' });
  expect(store.families.get('a')).toEqual({ type: 'counter', help: 'New.', unit: 'seconds' });
});

it('refuses a dropped handle and a time that is not finite', () => {
  const store = new Store();
  const ref = store.series(['__name__', 'a']);
  expect(() => store.float(ref, NaN, 1)).toThrow('must be finite');
  store.float(ref, 1, 1);
  store.dropBefore(2);
  expect(() => store.float(ref, 3, 1)).toThrow('dropped');
});
